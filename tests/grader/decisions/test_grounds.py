"""A mark by hand returns to review when anything that it was made on changes."""

import pytest

import trendsheet
from tests.grader.decisions.course import DEADLINE, LATE, LINE, ON_TIME, OPEN, RIGHT, SLIP, Course
from tests.support import snapshot, write_csv


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def test_a_make_up_after_a_zero_for_absence(course):
    others = course.file("a.csv", ("1002", RIGHT))
    course.grade(others, overrides=course.overrides("1001,total,0,Absent"))
    assert course.mark() == (0, "marked", 0)
    make_up = course.file("b.csv", ("1001", RIGHT))
    course.grade(others, make_up)
    assert course.mark() == (0, "review", None)
    assert "b.csv, row 2" in course.reasons() and "from 0 to 2" in course.reasons()
    course.grade(others, make_up, overrides=course.fill_in(points="auto"))
    assert course.mark() == (2, "marked", 2)


@pytest.mark.parametrize("by", ["file", "the same file on every run", "a copy", "command"])
def test_a_corrected_answer_under_a_mark_by_hand(course, by):
    answers, given = course.file("a.csv", ("1001", SLIP)), course.overrides("1001,q1.slope,0.5")
    if by == "command":
        course.grade(answers)
        course.decide("1001", "q1.slope", 0.5)
    course.grade(answers, overrides=None if by == "command" else given)
    assert course.mark() == (1.5, "marked", 1.5)
    again = {"the same file on every run": given}
    again["a copy"] = course.overrides("1001,q1.slope,0.5,Reworded", name="copy.csv")
    for _ in range(2):
        course.grade(course.file("a.csv", ("1001", RIGHT)), overrides=again.get(by))
        assert course.mark() == (1.5, "review", None)
    assert "'2.97' to '2.79'" in course.reasons()


@pytest.mark.parametrize(("word", "total"), [("ok", 1.5), ("0.5", 1.5), ("1", 2), ("auto", 2)])
def test_each_answer_to_that_row_settles_it_once(course, word, total):
    course.grade(
        course.file("a.csv", ("1001", SLIP)), overrides=course.overrides("1001,q1.slope,.5")
    )
    course.grade(course.file("a.csv", ("1001", RIGHT)))
    saved = course.fill_in(points=word).rename(course.folder / "saved.csv")
    course.grade(course.folder / "a.csv", overrides=saved)
    assert course.mark() == (total, "marked", total)
    course.grade(course.file("a.csv", ("1001", RIGHT | {"q1.slope": "9"})), overrides=saved)
    assert course.mark()[1:] == (("marked", 1) if word == "auto" else ("review", None))


def test_an_appeal_on_one_answer_under_a_total(course):
    answers = course.file("a.csv", ("1001", SLIP))
    course.grade(answers, overrides=course.overrides("1001,total,1"))
    appeal = course.decide("1001", "q1.slope", 1)
    assert "by hand for q1.slope" in appeal.review[0].reason
    course.grade(answers)
    assert course.mark() == (1, "review", None)
    course.decide("1001", "total", "auto")
    course.grade(answers)
    assert course.mark() == (2, "marked", 2)


def test_a_total_and_an_answer_given_together_agree(course):
    given = course.overrides("1001,total,1.5", "1001,q1.slope,0.5")
    course.grade(course.file("a.csv", ("1001", SLIP)), overrides=given)
    assert course.mark() == (1.5, "marked", 1.5)


@pytest.mark.parametrize("given", ["q1.slope,0", "q1,1", "total,1", "bonus,0.5"])
def test_a_file_left_off_a_run(course, given):
    own, others = course.file("a.csv", ("1001", RIGHT)), course.file("b.csv", ("1002", RIGHT))
    course.grade(own, others, overrides=course.overrides(f"1001,{given}"))
    before = course.mark()
    assert "also marked a.csv" in course.grade(others).warnings[0]
    assert course.mark()[1:] == ("review", None)
    course.grade(own, others)
    assert course.mark() == before and before[1] == "marked"


@pytest.mark.parametrize(
    ("settings", "points", "total", "words"),
    [
        ("[marking]\ntolerance = 0.2", "", 1.5, "automatic mark has gone from 0 to 1"),
        ('[marking]\ngive = ["q1.slope"]', "", 1.5, "automatic mark has gone from 0 to 1"),
        ("", "points = { slope = 3 }", 2.5, "out of 1, and scaled to 1.5"),
    ],
)
def test_a_corrected_exam_under_a_mark_by_hand(course, settings, points, total, words):
    answers = course.file("a.csv", ("1001", SLIP))
    course.grade(answers, overrides=course.overrides("1001,q1.slope,0.5"))
    course.build(settings, LINE + points)
    course.grade(answers)
    assert course.mark() == (total, "review", None) and words in course.reasons()
    course.decide("1001", "q1.slope", "ok")
    course.grade(answers)
    assert course.mark() == (total, "marked", total)


def test_a_change_elsewhere_and_a_sorted_file_disturb_nothing(course):
    rows = [("1001", SLIP), ("1002", SLIP)]
    given = course.overrides("1001,q1.slope,0.5", "1002,total,1.25")
    course.grade(course.file("a.csv", *rows), overrides=given)
    course.grade(course.file("new.csv", rows[1], ("1001", SLIP | {"q1.intercept": "3"})))
    assert (course.mark(), course.mark("1002")) == ((0.5, "marked", 0.5), (1.25, "marked", 1.25))


def test_work_that_does_not_count_still_reopens_a_total(tmp_path):
    course = Course(tmp_path, DEADLINE)
    first = course.file("a.csv", ("1001", SLIP | ON_TIME))
    course.grade(first, overrides=course.overrides("1001,total,1"))
    course.grade(first, course.file("b.csv", ("1001", RIGHT | LATE)))
    assert course.mark() == (1, "review", None) and "b.csv" in course.reasons()


def test_an_answer_that_changes_while_its_row_is_being_filled_in(tmp_path):
    course = Course(tmp_path, questions=OPEN)
    course.grade(course.file("a.csv", ("1001", {"q1.open.1": "No idea"})))
    filled = course.fill_in(points="0").rename(tmp_path / "marker.csv")
    better = course.file("a.csv", ("1001", {"q1.open.1": "Because"}))
    course.grade(better)
    course.grade(better, overrides=filled)
    assert course.mark() == (0, "review", None) and "'No idea' to 'Because'" in course.reasons()


def test_work_that_comes_in_while_a_row_on_the_total_is_being_filled_in(tmp_path):
    course = Course(tmp_path, DEADLINE)
    first = course.file("a.csv", ("1001", SLIP | LATE))
    course.grade(first)
    found = course.file("b.csv", ("1001", RIGHT | ON_TIME))
    course.grade(first, found, overrides=course.fill_in(points="0.5"))
    assert course.mark() == (0.5, "review", None)


@pytest.mark.parametrize(("typed", "cell"), [("(2.79)", "-2.79"), ("2-3", "02-Mar")])
def test_a_spreadsheet_that_rewrites_the_quoted_answer_changes_nothing(course, typed, cell):
    answers = course.file("a.csv", ("1001", RIGHT | {"q1.slope": typed}))
    course.grade(answers)
    course.grade(answers, overrides=course.fill_in(points="1", given=cell))
    assert course.mark() == (2, "marked", 2)


def test_two_markers_files_both_apply_unless_they_disagree(course):
    answers = course.file("a.csv", ("1001", SLIP), ("1002", SLIP))
    first = course.overrides("1001,q1.slope,0.5", name="first.csv")
    second = course.overrides("1002,q1.slope,0.25", "1001,q1.slope,0", name="second.csv")
    with pytest.raises(trendsheet.InputError, match=r"second.csv, row 3: .*first.csv, row 2 gives"):
        course.grade(answers, overrides=[first, second])
    second = course.overrides("1002,q1.slope,0.25", "1001,q1.slope,0.5", name="second.csv")
    course.grade(answers, overrides=[first, second])
    assert (course.mark()[0], course.mark("1002")[0]) == (1.5, 1.25)
    third = course.overrides("1001,q1.slope,1", name="third.csv")
    assert "1 replaces 0.5 from first.csv" in course.grade(answers, overrides=third).warnings[0]


def test_an_old_file_named_again_does_not_reverse_an_appeal(course):
    answers, given = course.file("a.csv", ("1001", SLIP)), course.overrides("1001,q1.slope,0")
    course.grade(answers, overrides=given)
    course.decide("1001", "q1.slope", 1)
    assert "not taken again" in course.grade(answers, overrides=given).warnings[0]
    assert course.mark() == (2, "marked", 2)


@pytest.mark.parametrize("is_named", [True, False])
def test_a_comment_without_points_is_kept_on_every_kind_of_row(tmp_path, is_named):
    course = Course(tmp_path, DEADLINE)
    rows = [("1001", RIGHT | ON_TIME | {"q1.slope": "see paper"}), ("1002", RIGHT | LATE)]
    answers = course.file("a.csv", *rows, ("9999", RIGHT | ON_TIME | {"q1.slpe": "1"}))
    course.grade(answers)
    listed = course.table("review")
    assert {row["kind"] for row in listed} == {"file", "unknown", "unreadable", "late"}
    typed = [row | {"comment": f"=Ask, about {row['kind']}"} for row in listed]
    review = write_csv(course.out / "results" / "review.csv", typed)
    for _ in range(3):
        course.grade(answers, overrides=review if is_named else None, feedback=True)
        shown = [row["comment"] for row in course.table("review")]
        assert shown == [f"'{row['comment']}" for row in typed]
    assert len(trendsheet.history(course.out).decisions) == 4
    pages = snapshot(course.out / "results" / "feedback")
    assert b"about unreadable" in pages["1001.html"] and b"about late" not in pages["1002.html"]
    for row in range(4):
        review = course.fill_in(row, points="ok")
    assert course.grade(answers, overrides=review).review == []


def test_agreeing_with_a_late_mark_leaves_an_open_answer_waiting(tmp_path):
    course = Course(tmp_path, f"{DEADLINE}late = 0.5", LINE + OPEN)
    answers = course.file("a.csv", ("1001", RIGHT | LATE | {"q2.open.1": "Because"}))
    course.grade(answers)
    course.grade(answers, overrides=course.fill_in(points="ok"))
    assert [item.kind for item in course.graded.review] == ["manual"]
    assert course.mark() == (1, "late", 1)


def test_the_history_explains_a_mark_and_any_decision_can_be_undone(course):
    answers = course.file("a.csv", ("1001", SLIP))
    course.grade(answers, overrides=course.overrides("1001,q1.slope,0.5,Digits swapped"))
    course.decide("1001", "q1.slope", 1, comment="On appeal")
    first, second = trendsheet.history(course.out, "1001").decisions
    assert (first.source, first.state, first.comment) == (
        "overrides.csv",
        "replaced",
        "Digits swapped",
    )
    assert (first.answers, first.automatic, first.maximum) == ({"q1.slope": "2.97"}, 0, 1)
    assert first.time <= second.time and second.state == "in force"
    assert [trendsheet.undo(course.out, n).result.total for n in (2, 1, 3)] == [1.5, 1, 2]
    states = [each.state for each in trendsheet.history(course.out).decisions]
    assert states == ["undone", "in force", "undone", "in force", "in force"]
    for number, words in ((1, "undone already"), (9, "no decision 9")):
        with pytest.raises(trendsheet.InputError, match=words):
            trendsheet.undo(course.out, number)
