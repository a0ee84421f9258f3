import os
import subprocess
import sys
from pathlib import Path

import pytest

import trendsheet
from tests.support import COMMAND, key_answers, read_csv, write_csv

DEMO = Path(__file__).parents[2] / "examples" / "demo"


def run(*arguments, cwd, **environment):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONUTF8": "1"} | environment,
        capture_output=True,
        encoding="utf-8",
    )


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert run("init", ".", cwd=folder).returncode == 0
    options = ["--roster", "roster.csv", "--out", "exam", "--format", "none"]
    assert run("build", "exam.toml", *options, cwd=folder).returncode == 0
    return folder


def test_from_init_to_marks(course):
    answers = key_answers(course / "exam")
    answers["0002"] |= {"q1.forecast.2": "=2+2", "q2.forecast.1": ""}
    del answers["0003"]
    write_csv(course / "answers.csv", [*answers.values(), {"student": "9", "q1.slope": "1"}])
    result = run("grade", "exam", "answers.csv", cwd=course)
    assert result.returncode == 0
    assert "Marked 2 students; 1 absent." in result.stdout
    assert "Marking" in result.stderr
    marks = read_csv(course / "exam" / "results" / "marks.csv")
    assert [list(row.values()) for row in marks] == [
        ["0001", "Student 01", "10", "15", "25", "25", "marked"],
        ["0002", "Student 02", "8.5", "13.75", "22.25", "25", "review"],
        ["0003", "Student 03", "0", "0", "0", "25", "absent"],
    ]
    review = read_csv(course / "exam" / "results" / "review.csv")
    assert {(row["student"], row["given"]) for row in review} == {
        ("9", "q1.slope = 1"),
        ("0002", "'=2+2"),
    }


def test_files_have_their_fixed_columns_and_a_byte_order_mark(course):
    trendsheet.grade(course / "exam", course / "exam" / "answers-template.csv", out=course / "r")
    for name, header in {
        "exam/key.csv": "student,variant,field,answer,exact,low,high,points,also",
        "exam/data.csv": "student,question,series,position,label,value",
        "r/marks.csv": "student,name,q1,q2,total,maximum,status",
        "r/details.csv": "student,field,given,read,expected,verdict,mistake,points,maximum,note",
    }.items():
        assert (course / name).read_text("utf-8").splitlines()[0] == f"\ufeff{header}"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("init .", "exists already"),
        ("kinds seasons", "Did you mean seasonal?"),
        ("build exam.toml --out x", "--roster"),
        ("build nothing.toml --variants 2 --out x", "nothing.toml"),
        ("build exam.toml --variants 2 --format none --out roster.csv", "cannot be written"),
        ("grade . roster.csv", "assignment.json"),
        ("grade exam roster.csv", "no column names a field"),
    ],
)
def test_bad_input_exits_with_2_and_no_traceback(course, arguments, words):
    result = run(*arguments.split(), cwd=course)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr
    assert "Traceback" not in result.stderr


def test_kinds_lists_options_and_fields(tmp_path):
    shown = run("kinds", "seasonal", cwd=tmp_path).stdout
    assert all(word in shown for word in ('"moving_average"', "normalise", "seasonal.s"))


def test_without_pango_or_a_browser_only_pdfs_are_refused(course, tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library pango')")
    build, broken = (
        ["build", "exam.toml", "--variants", "1", "--out", tmp_path / "out"],
        str(tmp_path),
    )
    refused = run(*build, cwd=course, PYTHONPATH=broken, TRENDSHEET_BROWSER="no-such-browser")
    assert refused.returncode == 2
    assert "pango" in refused.stderr
    assert "Chrome" in refused.stderr
    assert "--format html" in refused.stderr
    assert run(*build, "--format", "html", cwd=course, PYTHONPATH=broken).returncode == 0
    answers = write_csv(tmp_path / "answers.csv", list(key_answers(tmp_path / "out").values()))
    assert (
        "mean 25" in run("grade", tmp_path / "out", answers, cwd=course, PYTHONPATH=broken).stdout
    )


def test_help_loads_no_heavy_library():
    code = "import sys, trendsheet.cli; print({'numpy', 'pydantic', 'sympy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_demo_answers_fit_the_demo_exam(tmp_path):
    trendsheet.build(DEMO / "exam.toml", tmp_path, roster=DEMO / "roster.csv", format="none")
    students = trendsheet.grade(tmp_path, DEMO / "answers.csv").students
    # The key's way, another, two slips, an answer too short and a mistake, invention, absence.
    assert [student.total for student in students] == [25, 25, 22.5, 21.5, 12.5, 0]
    verdicts = {mark.verdict for student in students for mark in student.marks}
    assert verdicts == {"correct", "follow_through", "imprecise", "wrong", "blank", "unreadable"}
    named = [{mark.mistake for mark in student.marks} - {""} for student in students[2:5]]
    assert named == [{"wrong_period", "miscopied"}, {"effect_reversed"}, set()]
    assert any("No follow-through" in mark.note for mark in students[4].marks)
