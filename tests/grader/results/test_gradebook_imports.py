import pytest

import trendsheet
from tests.lms_support import SALES, built
from tests.support import read_csv


def exported(tmp_path, lms, students, **settings):
    (tmp_path / "roster.csv").write_text("\n".join(["id", *students]))
    (tmp_path / "a.csv").write_text("\n".join(["id,q1.slope", *(f"{s},2.79" for s in students)]))
    folder = built(
        tmp_path, {**SALES, "ask": ["slope"]}, roster=tmp_path / "roster.csv", **settings
    )
    return read_csv(trendsheet.grade(folder, tmp_path / "a.csv").folder / f"{lms}-grades.csv")


@pytest.mark.parametrize(
    ("title", "column"),
    [
        ("Final Grade", "Final grade"),
        ("Statistics: Final Score, part 2", "Statistics: Final score, part 2"),
        ("Current Points", "Current points"),
        ("Midterm (2027)", "Midterm [2027]"),
        ("Final Grade (1)", "Final grade [1]"),
        ("ID", "ID marks"),
        ("Final Exam (2027) resit", "Final Exam (2027) resit"),
    ],
)
def test_a_title_that_canvas_would_take_for_something_else(tmp_path, title, column):
    maximum, student = exported(tmp_path, "canvas", ["01"], title=title)
    assert (maximum[column], student[column]) == ("1", "1")


@pytest.mark.parametrize(
    ("students", "key"),
    [
        (["01", "02"], "ID number"),
        (["s01@example.org", "s02@example.org"], "Email address"),
        (["01", "s02@example.org"], "Student"),
    ],
)
def test_moodles_key_is_named_for_what_it_holds(tmp_path, students, key):
    rows = exported(tmp_path, "moodle", students, title="Quiz")
    assert rows == [{key: student, "Full name": "", "Quiz": "1"} for student in students]
