"""What is off for a whole file or class goes to review before a zero is exported."""

import random

import pytest

from generator.assignment import read_assignment
from tests.grader.decisions.course import DRAWN, RIGHT, SLIP, Course, ids
from tests.support import key_answers

ITEM = """
[[question]]
kind = "concepts"
count = 2
[[question.own]]
ask = "Which repeats every year?"
answer = "{}"
wrong = ["{}", "The noise"]
"""


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path, questions=DRAWN, students=40)


def honest(course, students):
    return [(id, course.right(id)) for id in students]


def listed(course):
    return [(item.kind, item.field) for item in course.graded.review]


def exported(course):
    return [row["ID number"] for row in course.table("moodle-grades")]


@pytest.mark.parametrize("count", [1, 2, 20])
def test_a_make_up_marked_against_the_first_exams_folder(course, tmp_path, count):
    make_up = Course(tmp_path / "make-up", questions=DRAWN, students=count, seed=8)
    first = course.file("first.csv", *honest(course, ids(40)[20:]))
    second = course.file("make-up.csv", *honest(make_up, ids(count)))
    course.grade(first, second)
    assert listed(course) == [("class", "make-up.csv")]
    assert "Nothing in this file fits" in course.reasons()
    assert course.mark() == (0, "review", None) and exported(course) == ids(40)[20:]
    course.grade(first, second, overrides=course.fill_in(points="ok"))
    assert course.mark() == (0, "marked", 0) and listed(course) == []


def test_the_same_as_text_files_or_as_rows_added_to_the_first_file(course, tmp_path):
    make_up = Course(tmp_path / "make-up", questions=DRAWN, students=8, seed=8)
    (tmp_path / "pile").mkdir()
    for id, answers in honest(make_up, ids(8)):
        lines = "\n".join(f"{field} = {text}" for field, text in answers.items())
        (tmp_path / "pile" / f"{id}.txt").write_text(lines)
    course.grade(tmp_path / "pile")
    assert listed(course) == [("class", "pile")] and exported(course) == []
    course.grade(course.file("a.csv", *honest(course, ids(40)[8:]), *honest(make_up, ids(8))))
    assert "the 8 scripts from a.csv, row 34 on" in course.reasons()
    assert exported(course) == ids(40)[8:]


def test_ids_that_were_sorted_apart_from_their_answers(course):
    rows = honest(course, ids(40))
    course.grade(course.file("a.csv", *zip(ids(40), (a for _, a in rows[::-1]), strict=True)))
    assert listed(course) == [("class", "a.csv")] and exported(course) == []


@pytest.mark.parametrize("count", [2, 20])
def test_swapped_columns_in_one_markers_file(course, count):
    rows = honest(course, ids(count))
    swapped = [(id, dict(zip(a, reversed(a.values()), strict=True))) for id, a in rows]
    good = course.file("good.csv", *honest(course, ids(40)[20:]))
    course.grade(good, course.file("a.csv", *swapped))
    assert (
        listed(course) == [("class", "a.csv")] and "q1.slope fit q1.intercept" in course.reasons()
    )
    assert exported(course) == ids(40)[20:]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda slope: f"{-slope:.2f}", "with the wrong sign"),
        (lambda slope: f"{100 * slope:.2f}", "100 times too large"),
        (lambda slope: "444", "give '444"),
        (lambda slope: f"{1.37 * slope + 50:.2f}", "miss it"),
    ],
)
def test_a_part_that_nearly_everybody_misses(course, change, words):
    rows = honest(course, ids(40))
    missed = [(id, a | {"q1.slope": change(float(a["q1.slope"]))}) for id, a in rows[1:]]
    answers = course.file("a.csv", rows[0], *missed)
    course.grade(answers)
    assert listed(course) == [("class", "q1.slope")] and exported(course) == ["1001"]
    assert words in course.reasons() or "make the mistake" in course.reasons()
    course.build('[marking]\ngive = ["q1.slope"]')
    assert {each.total for each in course.grade(answers).students} == {2}
    assert listed(course) == []


def test_an_ok_holds_for_the_work_that_it_was_given_on(tmp_path):
    course = Course(tmp_path, students=7)
    first = course.file("a.csv", *((id, SLIP) for id in ids(6)))
    course.grade(first)
    course.decide("class", "q1.slope", "ok")
    assert course.grade(first).review == []
    course.grade(
        first, course.file("b.csv", ("1007", {"q1.slope": "2.97", "q1.intercept": "12.571"}))
    )
    assert listed(course) == [("class", "q1.slope")] and exported(course) == ids(6)


def test_an_own_item_that_was_keyed_wrongly_is_noticed_and_corrected_in_place(tmp_path):
    course = Course(tmp_path, questions=ITEM.format("The trend", "The season"), students=8)
    issued = picking_the_season(course)
    answers = course.file("a.csv", *issued.items())
    course.grade(answers)
    assert listed(course) == [("class", "q1.item")] and exported(course) == []
    assert "'Which repeats every year?', 8 choose 'The season'" in course.reasons()
    course.build(questions=ITEM.format("The season", "The trend"))
    assert [each.total for each in course.grade(answers).students] == [3] * 8


def picking_the_season(course):
    """The key's letters for our items, and the letter that stands beside "The season"."""
    keys, rows = key_answers(course.out), {}
    for record in read_assignment(course.out).students:
        picks = record.issued["q1"].picks
        field, letter = picks["item"].index("1") + 1, "ABC"[picks["item.1"].index("1")]
        rows[record.id] = keys[record.id] | {f"q1.item.{field}": letter}
    return rows


@pytest.mark.parametrize("seed", range(10))
def test_a_weak_class_is_no_fault(tmp_path, seed):
    course, dice = Course(tmp_path, students=30), random.Random(seed)

    def weak():
        return {
            f: a if dice.random() < 0.45 else f"{dice.uniform(0, 30):.2f}" for f, a in RIGHT.items()
        }

    assert course.grade(course.file("a.csv", *((id, weak()) for id in ids(30)))).review == []
