"""Whoever adds a kind may forget a message in one language."""

import subprocess
import sys

import pytest

import trendsheet
from tests.support import write_csv

EXAM = """
language = "{}"
[[question]]
kind = "least_squares"
data = [4, 7, 10, 13, 15, 18, 21]
"""
WITHOUT = """
import sys
from templates.text.language import language
from trendsheet.cli import main
del language("fr").messages[sys.argv.pop(1)]
main()
"""
BUILD = "build exam.toml --variants 1 --out out --jobs 1 --format"


def check_refusal(folder, key, arguments):
    command = [sys.executable, "-c", WITHOUT, key, *arguments.split()]
    result = subprocess.run(command, cwd=folder, input="", capture_output=True, errors="replace")
    assert result.returncode == 2 and "Traceback" not in result.stderr
    assert f"Error: templates/languages/fr.toml: it has no message {key}. Add" in result.stderr


@pytest.mark.parametrize(
    ("key", "format"),
    [("ask.slope", "none"), ("mistake.upside_down", "none"), ("key.line", "html")],
)
def test_a_build_names_the_language_and_the_key_and_issues_nothing(tmp_path, key, format):
    (tmp_path / "exam.toml").write_text(EXAM.format("fr"))
    check_refusal(tmp_path, key, f"{BUILD} {format}")
    assert not (tmp_path / "out" / "assignment.json").exists()


def test_a_second_language_is_checked_too(tmp_path):
    (tmp_path / "exam.toml").write_text('second_language = "fr"' + EXAM.format("en"))
    check_refusal(tmp_path, "ask.slope", f"{BUILD} none")


@pytest.mark.parametrize(
    "arguments",
    ["grade out answers.csv --jobs 1", "export out --to moodle --out quiz.xml --jobs 1"],
)
def test_so_do_the_commands_on_an_issued_folder(tmp_path, arguments):
    (tmp_path / "exam.toml").write_text(EXAM.format("fr"))
    trendsheet.build(tmp_path / "exam.toml", tmp_path / "out", variants=1, format="none")
    write_csv(tmp_path / "answers.csv", [{"student": "1", "version": "A", "q1.slope": "-2.79"}])
    check_refusal(tmp_path, "mistake.sign", arguments)


def test_so_does_a_drill(tmp_path):
    check_refusal(tmp_path, "drill.step", "drill least_squares --language fr --seed 1")
