import tomllib
from pathlib import Path

import pytest

import trendsheet
from templates.pdf.pango import WEASYPRINT
from tests.support import need_pango


@pytest.mark.parametrize("version", ["68.1", "69.0", "71.0b1"])
def test_another_version_and_no_browser_is_refused_at_once(tmp_path, monkeypatch, version):
    need_pango()
    monkeypatch.setattr("weasyprint.__version__", version)
    monkeypatch.setenv("TRENDSHEET_BROWSER", str(tmp_path / "absent"))
    (tmp_path / "exam.toml").write_text('fillable = true\n[[question]]\nkind = "least_squares"')
    with pytest.raises(trendsheet.InputError, match=f"(?s)version {version}, not 70.*pip install"):
        trendsheet.build(tmp_path / "exam.toml", tmp_path / "out", variants=1)
    assert not (tmp_path / "out").exists()


def test_pip_installs_the_version_that_is_checked_for():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    assert f"weasyprint>={WEASYPRINT},<{WEASYPRINT + 1}" in project["project"]["dependencies"]
