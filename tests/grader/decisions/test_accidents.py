"""Decisions in files that are copied, saved again, named again or overtaken by events."""

import pytest

import trendsheet
from tests.grader.decisions.course import (
    DEADLINE,
    DRAWN,
    LATE,
    LINE,
    ON_TIME,
    OPEN,
    RIGHT,
    SLIP,
    Course,
    ids,
)
from tests.support import key_answers, write_csv

UNREAD = RIGHT | {"q1.slope": "see paper"}


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path, DEADLINE)


def markers_copy(course, name, **cells):
    return write_csv(course.folder / name, [course.table("review")[0] | cells])


def test_a_second_marker_whose_copy_comes_a_run_later(course):
    answers = course.file("a.csv", ("1001", UNREAD))
    course.grade(answers)
    first, second = (
        markers_copy(course, "m1.csv", points="1"),
        markers_copy(course, "m2.csv", points="0"),
    )
    course.grade(answers, overrides=first)
    for files in ([first, second], [second, first]):
        with pytest.raises(trendsheet.InputError, match="other points"):
            course.grade(answers, overrides=files)
    course.grade(answers, overrides=second)
    assert course.mark() == (1, "review", None) and "replaced 1 from m1.csv" in course.reasons()
    course.grade(answers, overrides=[second, course.fill_in(points="0.5")])
    assert course.mark() == (1.5, "marked", 1.5)


@pytest.mark.parametrize("change", [{"points": "0,50"}, {"comment": "Reworded"}, "renamed"])
def test_an_old_copy_in_another_shape_does_not_reverse_an_appeal_unseen(course, change):
    answers = course.file("a.csv", ("1001", UNREAD))
    course.grade(answers)
    row = course.table("review")[0] | {"points": "0.5"}
    old = write_csv(course.folder / "m.csv", [row])
    course.grade(answers, overrides=old)
    course.decide("1001", "q1.slope", 1)
    old = (
        old.rename(old.with_stem("m (1)"))
        if change == "renamed"
        else write_csv(old, [row | change])
    )
    course.grade(answers, overrides=old)
    assert course.mark() == ((1.5, "review", None) if change == "renamed" else (2, "marked", 2))


def test_a_file_that_is_edited_back_is_obeyed(course):
    answers = course.file("a.csv", ("1001", SLIP))
    for points in (1, 0.5, 1):
        course.grade(answers, overrides=course.overrides(f"1001,q1.slope,{points}"))
        assert course.mark() == (1 + points, "marked", 1 + points)


def test_what_was_undone_can_be_typed_into_review_again(course):
    answers = course.file("a.csv", ("1001", RIGHT | LATE))
    course.grade(answers)
    course.grade(answers, overrides=course.fill_in(points="excused"))
    trendsheet.undo(course.out, 1)
    course.grade(answers)
    review = course.fill_in(points="excused")
    with pytest.raises(trendsheet.InputError, match="Add --overrides"):
        course.grade(answers)
    course.grade(answers, overrides=review)
    assert course.mark() == (2, "marked", 2)


@pytest.mark.parametrize("has_mark_by_hand", [True, False])
def test_one_of_a_students_files_is_left_off(tmp_path, has_mark_by_hand):
    course = Course(tmp_path, questions=LINE + OPEN)
    first = course.file(
        "a.csv", ("1002", RIGHT), *[("1001", {"q1.slope": "2.79"})] * (not has_mark_by_hand)
    )
    second = course.file("b.csv", ("1001", {"q1.intercept": "12.57"}))
    course.grade(
        first, second, overrides=course.overrides("1001,q2,1") if has_mark_by_hand else None
    )
    for _ in range(2):
        assert "also marked b.csv" in " ".join(course.grade(first).warnings)
        assert (course.mark(), course.mark("1002")[2]) == ((1, "review", None), 2)
    course.grade(first, second)
    assert course.mark() == (2, "marked", 2)


def test_a_file_may_be_left_off_on_purpose_or_renamed(course):
    first, second = course.file("a.csv", ("1001", SLIP)), course.file("b.csv", ("1001", RIGHT))
    course.grade(first, second)
    course.grade(first)
    course.decide("class", "b.csv", "ok")
    course.grade(first)
    assert course.mark() == (1, "marked", 1)
    assert course.grade(first.rename(first.with_stem("new"))).review == []


def test_a_total_that_excused_lateness_does_not_hide_a_corrected_key(course):
    answers = course.file("a.csv", ("1001", SLIP | LATE))
    course.grade(answers, overrides=course.overrides("1001,total,1"))
    course.build(f"{DEADLINE}[marking]\ntolerance = 0.2")
    course.grade(answers)
    assert course.mark() == (1, "review", None) and "from 1 to 2" in course.reasons()


@pytest.mark.parametrize(
    ("answers", "points", "settings", "more"),
    [(RIGHT | LATE, "2", "", "points = { slope = 3 }"), (UNREAD, "0", 'give = ["q1.slope"]', "")],
)
def test_the_scheme_changes_while_review_is_filled_in(course, answers, points, settings, more):
    file = course.file("a.csv", ("1001", answers))
    course.grade(file)
    review = course.fill_in(points=points)
    course.build(f"{DEADLINE}[marking]\n{settings}", LINE + more)
    course.grade(file, overrides=review)
    assert course.mark()[1:] == ("review", None)


def test_the_attempt_that_was_chosen_in_review_is_found_in_a_sorted_file(course):
    rows = [("1001", RIGHT), ("1001", SLIP)]
    course.grade(course.file("a.csv", *rows))
    course.grade(course.file("a.csv", *rows[::-1]), overrides=course.fill_in(points="count"))
    assert course.mark() == (2, "marked", 2)


def test_old_files_after_two_ids_were_exchanged(course):
    answers, totals = course.file("a.csv", ("1001", RIGHT)), course.overrides("1002,total,0.5")
    course.grade(answers, overrides=totals)
    for row, id in zip(course.roster, ("1002", "1001"), strict=False):
        row |= {"id": id, "former id": row["id"]}
    course.build()
    course.grade(answers, overrides=totals)
    assert course.mark()[1] == "review" and len(trendsheet.history(course.out).decisions) == 1
    course.decide("1001", "total", "auto")
    course.grade(answers)
    assert "1002 had that id before it was corrected" in course.reasons()


def test_agreeing_with_a_late_row_frees_nobody_from_a_fault_of_the_file(course):
    swapped = dict(zip(RIGHT, reversed(RIGHT.values()), strict=True))
    answers = course.file("a.csv", ("1001", swapped | LATE), ("1002", swapped | ON_TIME))
    course.grade(answers)
    course.grade(answers, overrides=course.fill_in(1, points="ok"))
    assert course.mark() == (0, "review", None)


def test_choices_alone_in_the_wrong_folder(tmp_path):
    items = '[[question]]\nkind = "concepts"\ncount = 6'
    course, other = (Course(tmp_path / str(s), "", items, students=20, seed=s) for s in (1, 2))
    course.grade(course.file("a.csv", *key_answers(other.out).items()))
    assert "as by guessing" in course.reasons() and course.table("moodle-grades") == []


def test_another_attempt_allowed_in_the_same_run_and_a_mended_first_row(tmp_path):
    course = Course(tmp_path, '[hand_in]\ncounts = "first"')
    second, given = course.file("b.csv", ("1001", RIGHT)), course.overrides("1001,extra_attempts,1")
    for slope in ("2.97", "2.98"):
        first = course.file("a.csv", ("1001", RIGHT | {"q1.slope": slope}))
        course.grade(first, second, overrides=given)
        assert course.mark() == (2, "marked", 2)


def test_a_first_sitting_that_fits_no_sheet_does_not_displace_the_retake(tmp_path):
    course = Course(tmp_path, questions=DRAWN)
    first = course.file("a.csv", ("1001", {"q1.intercept": "999", "q1.slope": "777"}))
    course.roster[0]["retake"] = "1"
    course.build()
    course.grade(course.file("b.csv", ("1001", course.right("1001"))), first)
    assert course.mark() == (2, "marked", 2)


def test_sections_that_are_marked_into_folders_of_their_own(course):
    files = {id: course.file(f"{id}.csv", (id, RIGHT | LATE)) for id in ids(2)}
    for id, file in files.items():
        assert course.grade(file, out=course.folder / id).warnings == []
    review = course.folder / "1001" / "review.csv"
    review.write_text(review.read_text("utf-8-sig").replace(",late,2,,", ",late,2,excused,"))
    graded = course.grade(files["1001"], out=review.parent, overrides=review)
    assert (graded.students[0].total, graded.review) == (2, [])


def test_a_comment_alone_rewords_the_mark_that_it_is_on(course):
    answers = course.file("a.csv", ("1001", SLIP))
    course.grade(answers, overrides=course.overrides("1001,q1.slope,1,good wrok"))
    note = course.decide("1001", "q1.slope", comment="good work").result.marks[1].note
    assert note.endswith("instructor. good work") and course.grade(answers).review == []
