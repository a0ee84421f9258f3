"""give, bonus, wrong_choice, out_of and round_to in [marking]."""

import pytest

import trendsheet
from tests.grader.decisions.course import LINE, RIGHT, SLIP, Course

CHOICE = LINE.replace('"slope"]', '"slope", "direction"]')


def test_a_faulty_part_is_given_to_everybody_who_sat(tmp_path):
    course = Course(tmp_path, '[marking]\ngive = ["q1.slope"]', students=4)
    rows = [("1001", SLIP), ("1002", {"q1.intercept": "9"}), ("1003", RIGHT | {"q1.slope": "?"})]
    graded = course.grade(course.file("a.csv", *rows), feedback=True)
    assert [each.total for each in graded.students] == [2, 1, 2, 0]
    assert (graded.maximum, graded.review, course.mark("1004")[1]) == (2, [], "absent")
    assert "Everybody gets" in (course.out / "results/feedback/1001.html").read_text("utf-8")


def test_a_bonus_part_counts_towards_the_total_alone(tmp_path):
    course = Course(tmp_path, '[marking]\nbonus = ["q1.slope"]')
    graded = course.grade(course.file("a.csv", ("1001", RIGHT), ("1002", SLIP)), feedback=True)
    assert (graded.maximum, course.mark()[2], course.mark("1002")[2]) == (1, 2, 1)
    assert "2 / 1" in (course.out / "results/feedback/1001.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("answers", "total"),
    [
        (RIGHT | {"q1.direction": "rising"}, 3),
        (RIGHT | {"q1.direction": "falling"}, 1.75),
        (RIGHT, 2),
        (SLIP | {"q1.direction": "sideways?"}, 1),
        ({"q1.direction": "falling"}, 0),
        # It follows from the student's own slope, whose sign has cost its mark already.
        (RIGHT | {"q1.slope": "-2.79", "q1.direction": "falling"}, 2),
    ],
)
def test_a_wrong_choice_takes_points_off_down_to_zero(tmp_path, answers, total):
    course = Course(tmp_path, "[marking]\nwrong_choice = 0.25", CHOICE)
    course.grade(course.file("a.csv", ("1001", answers)))
    assert course.mark()[0] == total == sum(float(r["points"]) for r in course.table("details"))


def test_the_sheet_tells_of_bonus_parts_and_wrong_choices(tmp_path):
    course = Course(tmp_path, '[marking]\nwrong_choice = 0.25\nbonus = ["q1.slope"]', CHOICE)
    trendsheet.build(tmp_path / "exam.toml", tmp_path / "printed", variants=1, format="html")
    sheet = (course.folder / "printed" / "sheets.html").read_text("utf-8")
    assert "takes off 25%" in sheet and "Bonus" in sheet and "out of 2" in sheet


@pytest.mark.parametrize(
    ("rule", "scaled", "out_of"),
    [
        # One point of three, and two.
        ("out_of = 20", ["6.67", "13.33", "20"], "20"),
        ("out_of = 20\nround_to = 0.25", ["6.75", "13.25", "20"], "20"),
        ("out_of = 100\nround_to = 0.5", ["33.5", "66.5", "100"], "100"),
        ("round_to = 2", ["2", "2", "3"], "3"),
    ],
)
def test_the_total_is_scaled_and_the_other_columns_are_not(tmp_path, rule, scaled, out_of):
    course = Course(tmp_path, f"[marking]\n{rule}", CHOICE)
    rows = [{"q1.slope": "2.79"}, RIGHT, RIGHT | {"q1.direction": "rising"}]
    course.grade(course.file("a.csv", *zip(("1001", "1002", "1003"), rows, strict=True)))
    columns = [
        [row[name] for row in course.table("marks")] for name in ("total", "maximum", "scaled")
    ]
    assert columns == [["1", "2", "3"], ["3"] * 3, scaled]
    assert [course.mark(id)[2] for id in ("1001", "1002", "1003")] == list(map(float, scaled))
    assert course.table("marks")[0]["out_of"] == out_of


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("out_of = 0", "more than 0"),
        ("wrong_choice = 2", "from 0 to 1"),
        ('give = ["q1.slop"]', "marking, give.*Did you mean q1.slope"),
        ('bonus = ["q9"]', "marking, bonus"),
    ],
)
def test_a_faulty_rule_is_named(tmp_path, rule, words):
    with pytest.raises(trendsheet.InputError, match=words):
        Course(tmp_path, f"[marking]\n{rule}")
