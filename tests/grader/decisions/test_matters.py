"""Decisions about a student's work as a whole, and the roster's part in them."""

import pytest
from typer.testing import CliRunner

import trendsheet
from tests.grader.decisions.course import DEADLINE, DRAWN, LATE, LINE, ON_TIME, RIGHT, SLIP, Course
from tests.support import read_csv
from trendsheet.cli import app


@pytest.mark.parametrize("by", ["review", "command"])
def test_excused_work_gets_a_corrected_key(tmp_path, by):
    course = Course(tmp_path, DEADLINE)
    answers = course.file("a.csv", ("1001", SLIP | LATE), ("1002", SLIP | LATE))
    course.grade(answers)
    if by == "command":
        course.decide("1001", "late", "excused")
    course.grade(answers, overrides=course.fill_in(points="excused") if by == "review" else None)
    assert (course.mark(), course.mark("1002")) == ((1, "marked", 1), (0, "late", 0))
    course.build(f"{DEADLINE}[marking]\ntolerance = 0.2")
    course.grade(answers)
    assert course.mark() == (2, "marked", 2)
    course.grade(answers, course.file("b.csv", ("1001", RIGHT | {"time": "2027-03-01 10:00"})))
    assert course.mark()[1:] == ("review", None) and "Lateness was excused" in course.reasons()


def test_an_extension_holds_for_files_and_outlives_a_moved_deadline(tmp_path):
    course = Course(tmp_path, DEADLINE)
    course.decide("1001", "deadline", "2027-01-14 12:00")
    course.decide("1002", "deadline", "2027-01-14 10:30")
    answers = course.file("a.csv", ("1001", RIGHT | LATE), ("1002", RIGHT | LATE))
    for day, other in (("14", 0), ("20", 2), ("14", 0)):
        course.build(DEADLINE.replace("14", day))
        course.grade(answers)
        assert (course.mark(), course.mark("1002")[0]) == ((2, "marked", 2), other)


@pytest.mark.parametrize(
    ("typed", "until"),
    [
        ("2027-01-16", "23:59:59"),
        ("16/01/2027", "23:59:59"),
        ("1/16/2027 10:00 AM", "10:00:00"),
        ("2027-01-16T10:00", "10:00:00"),
        ("۱۴۰۵/۱۰/۲۶ ۱۰:۰۰", "10:00:00"),
    ],
)
def test_an_extension_as_people_and_spreadsheets_write_it(tmp_path, typed, until):
    (decision,) = Course(tmp_path, DEADLINE).decide("1001", "deadline", typed).decisions
    assert decision.value == f"2027-01-16 {until}+00:00"


def test_another_attempt_counts_where_the_first_one_would(tmp_path):
    course = Course(tmp_path, '[hand_in]\ncounts = "first"')
    first = course.file("a.csv", ("1001", SLIP), ("1002", SLIP))
    course.grade(first)
    course.decide("1001", "extra_attempts", 1)
    course.grade(first, course.file("b.csv", ("1001", RIGHT), ("1002", RIGHT)))
    assert (course.mark(), course.mark("1002")[:2]) == ((2, "marked", 2), (1, "review"))


@pytest.mark.parametrize("by", ["review", "command"])
def test_the_chosen_attempt_counts_until_other_work_comes(tmp_path, by):
    course = Course(tmp_path)
    rows = [("1001", RIGHT), ("1001", SLIP)]
    course.grade(course.file("a.csv", *rows))
    assert trendsheet.history(course.out, "1001").attempts == [
        "a.csv, row 2",
        "a.csv, row 3 (counts)",
    ]
    if by == "command":
        course.decide("1001", "attempt", 1)
    given = course.fill_in(points="count") if by == "review" else None
    course.grade(tmp_path / "a.csv", overrides=given)
    course.grade(course.file("a.csv", ("1002", SLIP), *rows))
    assert course.mark() == (2, "marked", 2)
    course.grade(course.file("a.csv", *rows, ("1001", RIGHT | {"q1.slope": "3"})))
    assert course.mark() == (2, "review", None)


def test_a_chosen_attempt_that_is_late_stays_late(tmp_path):
    course = Course(tmp_path, f"{DEADLINE}late = 0.75")
    answers = course.file("a.csv", ("1001", SLIP | ON_TIME), ("1001", RIGHT | LATE))
    course.grade(answers)
    assert course.decide("1001", "attempt", 2).result.total == 1.5


def test_a_withdrawn_student_is_in_no_export_and_keeps_their_work(tmp_path):
    course = Course(tmp_path)
    answers = course.file("a.csv", ("1001", RIGHT | {"q1.slope": "?"}), ("1002", RIGHT))
    course.grade(answers)
    number = course.decide("1001", "status", "withdrawn").decisions[0].number
    assert course.grade(answers).review == [] and course.mark() == (1, "withdrawn", None)
    assert course.grade(course.file("b.csv", ("1002", RIGHT))).review == []
    assert "withdrawn, but" in course.grade(course.file("c.csv", ("1001", RIGHT))).review[0].reason
    trendsheet.undo(course.out, number)
    course.grade(tmp_path / "c.csv")
    assert course.mark() == (2, "marked", 2)


@pytest.mark.parametrize("with_codes", [False, True])
def test_two_students_who_swapped_sheets(tmp_path, with_codes):
    course = Course(tmp_path, questions=DRAWN)
    for row in course.roster:
        row["email"] = f"s{row['id']}@school.example"
    course.build()
    codes = {row["student"]: row["variant"] for row in read_csv(course.out / "key.csv")}
    sat = {"1001": "1002", "1002": "1001", "1003": "1003"}
    rows = [(id, course.right(s) | {"version": codes[s] * with_codes}) for id, s in sat.items()]
    answers = course.file("a.csv", *rows)
    course.grade(answers)
    assert course.mark()[0] == 0
    assert "decide their sheet too" in course.decide("1001", "sheet", "1002").warnings[0]
    course.decide("1002", "sheet", codes["1001"])
    assert course.grade(answers).review == []
    assert [course.mark(id) for id in sat] == [(2, "marked", 2)] * 3
    assert course.table("moodle-grades")[0]["Email address"] == "s1001@school.example"


def test_a_corrected_id_keeps_the_sheet_the_answers_and_the_decisions(tmp_path):
    course = Course(tmp_path, questions=DRAWN)
    answers = course.file("a.csv", ("1001", course.right("1001") | {"q1.slope": "999"}))
    course.grade(answers, overrides=course.overrides("1001,q1.slope,0.5"))
    course.roster[0] |= {"id": "1010", "former id": "1001"}
    course.build()
    assert course.grade(answers).review == [] and course.mark("1010") == (1.5, "marked", 1.5)
    assert [each.student for each in trendsheet.history(course.out, "1010").decisions] == ["1010"]
    assert course.graded.changed == []


def test_a_retake_has_new_numbers_and_the_first_sitting_keeps_its_own(tmp_path):
    course = Course(tmp_path, questions=DRAWN)
    old = course.right("1001")
    first = course.file("a.csv", ("1001", old | {"q1.slope": "999"}))
    course.roster[0]["retake"] = "1"
    course.build()
    assert course.right("1001") != old
    course.grade(first)
    assert course.mark()[:2] == (1, "review") and "an earlier one" in course.reasons()
    course.grade(course.file("b.csv", ("1001", course.right("1001"))), first)
    assert course.mark() == (2, "marked", 2)
    # The first sheet's key, learnt by heart, does not pass for the retake unseen.
    course.grade(first, course.file("b.csv", ("1001", old)))
    assert course.mark()[1] == "review"


def test_paper_totals_for_lettered_versions(tmp_path):
    course = Course(tmp_path / "roster", questions=DRAWN)
    course.out = tmp_path / "lettered"
    course.build(variants=2)
    course.grade(overrides=course.overrides("0417,total,1.5", "0418,q1,2"))
    assert [course.mark(id) for id in ("0417", "0418")] == [(1.5, "marked", 1.5), (2, "marked", 2)]
    assert len(course.table("marks")) == 2
    course.decide("417", "total", 1)
    assert [each.total for each in course.grade().students] == [1, 2]


def test_a_bonus_adds_to_the_total_and_to_no_question(tmp_path):
    course = Course(tmp_path)
    answers = course.file("a.csv", ("1001", RIGHT), ("1002", SLIP))
    given = course.overrides("1001,bonus,0.5", "1002,bonus,-2", "1003,bonus,1")
    assert "above the maximum" in course.grade(answers, overrides=given, feedback=True).warnings[0]
    assert [(row["q1"], row["total"], row["bonus"]) for row in course.table("marks")] == [
        ("2", "2.5", "0.5"),
        ("1", "0", "-1"),
        ("0", "0", "0"),
    ]
    assert (course.mark()[2], course.mark("1003")) == (2.5, (0, "absent", None))
    assert "2.5 / 2" in (course.out / "results/feedback/1001.html").read_text("utf-8")


def test_a_question_may_be_called_bonus(tmp_path):
    course = Course(tmp_path, questions=f'{LINE}id = "bonus"')
    answers = course.file("a.csv", ("1001", {"bonus.slope": "2.79"}))
    course.grade(answers, overrides=course.overrides("1001,bonus,1.5", "1001,total.bonus,0.25"))
    (row, *_) = course.table("marks")
    assert (row["bonus"], row["total.bonus"], row["total"]) == ("1.5", "0.25", "1.75")


def test_sections_reach_the_results(tmp_path):
    course = Course(tmp_path)
    for row, section in zip(course.roster, ("Monday", "Monday", "Friday"), strict=True):
        row["section"] = section
    course.build()
    course.grade(course.file("a.csv", ("1001", RIGHT)))
    assert [row["section"] for row in course.table("marks")] == ["Monday", "Monday", "Friday"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("9999", "total", "1"), "not on the roster"),
        (("1001", "deadlin", "1"), "Did you mean deadline"),
        (("1001", "deadline", "next week"), "not a date and time"),
        (("1001", "deadline", "03/02/2027"), "two readings"),
        (("1001", "deadline", "2027-01-13"), "not after the class's deadline"),
        (("1001", "late", "yes"), "Give excused"),
        (("1001", "late", "ok"), "nothing was decided"),
        (("1001", "extra_attempts", "0.5"), "whole number"),
        (("1001", "attempt", "3"), "has no attempt"),
        (("1001", "attempt", "draft"), "has no draft"),
        (("1001", "sheet", "ZZZZZZ"), "no single sheet"),
        (("1001", "bonus", "1e9"), "not a number"),
        (("1001", "bonus", "20"), "more than the whole exam"),
        (("1001", "total"), "no value"),
        (("class", "q1.slope", "ok"), "no row for the class"),
        (("class", "q1.slope", "1"), "drop and give"),
    ],
)
def test_a_faulty_decision_names_its_cause_and_stores_nothing(tmp_path, words, cause):
    course = Course(tmp_path, DEADLINE)
    with pytest.raises(trendsheet.InputError, match=cause):
        course.decide(*words)
    assert not (course.out / "overrides.json").exists()


def test_the_commands(tmp_path):
    course = Course(tmp_path)
    answers, out = course.file("a.csv", ("1001", SLIP), ("1002", SLIP)), str(course.out)

    def run(*words):
        result = CliRunner().invoke(app, list(map(str, words)))
        assert result.exit_code == 0, result.output
        return result.stdout

    files = [course.overrides(f"{id},q1.slope,0.5", name=f"{id}.csv") for id in ("1001", "1002")]
    run("grade", out, answers, "--overrides", files[0], "--overrides", files[1])
    assert (course.mark()[0], course.mark("1002")[0]) == (1.5, 1.5)
    assert "1001: 1 in all" in run("decide", out, "1001", "bonus", "-0.5", "--comment", "No name")
    explained = run("history", out, "1001")
    for words in ("a.csv, row 2 (counts)", "q1.slope = 2.97, marked 0 of 1", "Comment: No name"):
        assert words in explained and "1002" not in explained
    assert "1001: 1.5 in all" in run("undo", out, 3)
    assert "Decision 3: 1001 bonus -0.5 (undone;" in run("history", out)
