import os
import subprocess

import pytest
from typer.testing import CliRunner

import trendsheet
from tests.lms_support import SALES, built
from tests.support import COMMAND, snapshot
from trendsheet.cli import app


def run(*arguments):
    return CliRunner().invoke(app, ["export", *map(str, arguments)])


def test_the_command_says_what_to_do_next_and_what_is_missing(tmp_path):
    folder = built(tmp_path, SALES, {"kind": "derivation"})
    result = run(folder, "--to", "moodle", "--out", tmp_path / "new" / "quiz.xml")
    assert result.exit_code == 0
    assert "q1: 5" in result.stdout
    assert "Left out q2.derivative" in result.stderr and "no follow-through" in result.stderr
    assert (tmp_path / "new" / "quiz.xml").read_bytes().startswith(b"<?xml")


def test_every_run_exports_the_same_bytes(tmp_path):
    """Python orders a set of names differently in each process."""
    question = {"kind": "components", "ask": ["value", "stripped"]}
    folder, out = built(tmp_path, question), tmp_path / "quiz.xml"
    command, files = [*COMMAND, "export", folder, "--to", "moodle", "--out", out], set()
    for order in "123":
        environment = os.environ | {"PYTHONHASHSEED": order}
        subprocess.run(command, env=environment, check=True, capture_output=True)
        files.add(out.read_bytes())
    assert len(files) == 1


@pytest.mark.parametrize(
    ("assignment", "out", "cause"),
    [
        ("nowhere", "quiz.xml", "holds no assignment.json"),
        ("exam", "exam", "it is a folder"),
        ("exam", "exam/assignment.json", "is no .xml file"),
        ("exam", "exam.toml/quiz.xml", "cannot be written"),
    ],
)
def test_bad_input_changes_nothing(tmp_path, assignment, out, cause):
    built(tmp_path, SALES)
    before = snapshot(tmp_path)
    result = run(tmp_path / assignment, "--to", "moodle", "--out", tmp_path / out)
    assert result.exit_code == 2 and cause in result.stderr
    assert snapshot(tmp_path) == before


def test_an_exam_with_nothing_to_export_leaves_the_earlier_file(tmp_path):
    folder, out = built(tmp_path, {"kind": "freehand"}), tmp_path / "quiz.zip"
    out.write_bytes(b"earlier")
    with pytest.raises(trendsheet.InputError, match=r"Canvas can mark none.*own line"):
        trendsheet.export(folder, out, to="canvas")
    with pytest.raises(trendsheet.InputError, match="Choose moodle or canvas"):
        trendsheet.export(folder, out, to="other")
    assert out.read_bytes() == b"earlier"
