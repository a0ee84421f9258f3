"""The files to double-click. A script stands in for Python, so nothing is downloaded."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these are shell scripts")
ROOT = Path(__file__).parents[1]
STAND_IN = """#!/bin/sh
case "$*" in
  "-m venv "*) mkdir -p "$3/bin" && cp "$0" "$3/bin/python" ;;
  "-m pip install "*) case "$*" in *"$PIP_FAILS_ON"*) echo No connection; exit 1 ;; esac ;;
  *"-m trendsheet "*) shift 3; printf '<%s>' "$@" ;;
esac
"""


@pytest.fixture
def download(tmp_path):
    folder = tmp_path / "مجلد with space"
    shutil.copytree(ROOT / "launcher", folder / "launcher")
    for name in "Trendsheet.command", "pyproject.toml", "constraints.txt":
        shutil.copy(ROOT / name, folder)
    (tmp_path / "python").write_text(STAND_IN)
    (tmp_path / "python").chmod(0o755)
    return folder


def run(*command, **settings):
    options = {"stdin": subprocess.DEVNULL, "capture_output": True, "encoding": "utf-8"}
    return subprocess.run(command, env=os.environ | settings, **options)


def start(folder, pip_fails_on="nothing at all"):
    code = "import runpy, sys; _, sys.executable, *sys.argv = sys.argv\n"
    code += "runpy.run_path(sys.argv[0], run_name='__main__')"
    arguments = [folder.parent / "python", folder / "launcher" / "start.py", "my class"]
    return run(sys.executable, "-c", code, *arguments, PIP_FAILS_ON=pip_fails_on).stdout


def test_it_sets_up_once_and_again_when_that_is_no_longer_good(download):
    def sets_up(folder):
        said = start(folder)
        assert said.endswith("<desk><my class>")
        return "Setting Trendsheet up" in said

    failed = start(download, pip_fails_on="install")
    assert "No connection" in failed and "Check the internet" in failed and "<desk>" not in failed
    assert sets_up(download)
    assert not sets_up(download)
    (download / "constraints.txt").write_text("numpy==9\n")
    assert sets_up(download)
    (download / ".venv-desk" / "env" / "bin" / "python").unlink()
    assert sets_up(download)
    assert sets_up(download.rename(download.with_name("moved")))


def test_other_versions_are_tried_where_the_tested_ones_cannot_be_had(download):
    assert start(download, pip_fails_on="constraints.txt").endswith("<desk><my class>")


def test_the_file_for_macos_hands_over_to_python_or_says_what_is_missing(download, tmp_path):
    command, tools = download / "Trendsheet.command", tmp_path / "tools"
    (download / "launcher" / "start.py").write_text("import sys; print(sys.argv[1:])")
    tools.mkdir()
    for name in "dirname", "uname":
        (tools / name).symlink_to(shutil.which(name))
    (tools / "python3").symlink_to(sys.executable)
    assert run(command, "my class", PATH=str(tools)).stdout == "['my class']\n"
    # With this setting no Python starts, wherever the script looks for one.
    missing = run(command, PYTHONHOME=str(tools))
    assert missing.returncode == 1 and "https://www.python.org/downloads/" in missing.stdout
    shutil.rmtree(download / "launcher")
    assert "Extract the whole download" in run(command).stdout


def test_the_file_for_windows_is_as_cmd_needs_it():
    content = (ROOT / "Trendsheet.bat").read_bytes()
    assert content.isascii()
    assert content.count(b"\n") == content.count(b"\r\n") > 0
