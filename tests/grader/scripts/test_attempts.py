from datetime import UTC, datetime
from fractions import Fraction

import pytest

import trendsheet
from generator.assignment import read_assignment
from generator.exam.hand_in import HandIn
from generator.workers import Workers
from grader.grade import grade_entries
from grader.reading.answers import Typed
from grader.scripts.answer_files import Entry
from grader.scripts.formats.times import read_time, read_times
from tests.grader.classroom import Classroom

DUE = '[hand_in]\ndeadline = 2025-03-04 10:00:00\ntimezone = "Europe/Paris"\n'
PARIS = HandIn(timezone="Europe/Paris")


def attempts(*pairs):
    return [{"Timestamp": time, "student": "00417", "q1.slope": slope} for time, slope in pairs]


def test_the_row_before_the_deadline_counts_and_the_other_is_listed(tmp_path):
    room = Classroom(tmp_path, DUE)
    # As text, 9:50 sorts after 10:05.
    rows = attempts(("2025/03/04 10:05:00 AM GMT+1", "9"), ("2025/03/04 9:50:00 AM GMT+1", "2.71"))
    assert room.totals(rows) == room.totals(rows[::-1]) == {"00417": 1}
    (item,) = room.graded.review
    assert (item.kind, item.given) == ("late", "q1.slope = 9")
    assert [row["outcome"] for row in room.table("attempts")] == ["counted", "late"]


@pytest.mark.parametrize(("counts", "given"), [("latest", "8"), ("first", "9"), ("best", "2.71")])
def test_which_attempt_counts(tmp_path, counts, given):
    room = Classroom(tmp_path, f'{DUE}counts = "{counts}"')
    times = ["2025-03-04 10:00", "2025-03-04 10:30 GMT+3", "2025-03-04 9:00"]
    room.grade(attempts(*zip(times, ["8", "9", "2.71"], strict=True)))
    assert room.table("details")[1]["given"] == given
    assert room.review() == [("duplicate", "00417")] * 2


def test_work_that_is_only_late_is_marked_and_keeps_its_share(tmp_path):
    room, rows = Classroom(tmp_path, DUE), attempts(("2025-03-04 10:00:01", "2.71"))
    assert (room.totals(rows), room.status("00417")) == ({"00417": 0}, "late")
    assert "0% of the 1 points" in room.graded.review[0].reason
    room.build(DUE + "late = 0.75")
    assert room.totals(rows) == {"00417": Fraction(3, 4)}
    excused = room.file("o.csv", "student,field,points\n00417,total,1")
    assert (room.totals(rows, overrides=excused), room.status("00417")) == ({"00417": 1}, "marked")


def test_a_time_that_cannot_be_read_costs_nothing_and_is_listed(tmp_path):
    room = Classroom(tmp_path, DUE)
    assert room.totals(attempts(("soon", "2.71"))) == {"00417": 1}
    assert room.review() == [("doubt", "00417")]


def test_timed_rows_per_answer_keep_each_fields_latest(tmp_path):
    room = Classroom(tmp_path, DUE)
    rows = "time,student,field,answer\n9:10,417,q1.slope,2.71\n9:00,417,q1.slope,5\n"
    rows += "9:01,417,q1.intercept,12.57\n10:01,417,q1.direction,rising"
    assert room.totals(rows) == {"00417": 2}
    assert sorted(room.review()) == [("duplicate", "00417"), ("late", "00417")]


def test_online_attempts_have_extensions_and_are_no_duplicates(tmp_path):
    def entry(day, slope):
        time, due = (datetime(2025, 3, each, tzinfo=UTC) for each in (day, 9))
        return Entry("online", "00417", "", [("q1.slope", Typed(slope))], time, due)

    assignment = read_assignment(Classroom(tmp_path, DUE).out)
    result = grade_entries(assignment, [entry(3, "9"), entry(8, "2.71")], [], Workers())
    assert (result.students[0].total, result.students[0].status, result.review) == (1, "marked", [])


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2025/03/04 2:05:00 PM GMT+1",
            "2025/03/04 4:35:00 م غرينتش+3:30",
            "2025-03-04T13:05:00Z",
        ),
        *(
            "2025/03/04 8:05:00 AM EST",
            "2025/03/04 2:05:00\u202fp.m. CET",
            "2025-03-04 13:05:00 UTC",
        ),
        *(
            "2025-03-04T08:05:00.000-05:00",
            "2025-03-04 14:05:00 +0100",
            "4/3/25 14:05",
            "04.03.2025 14:05",
        ),
        *("4 March 2025  2:05 PM", "Tuesday, 4 March 2025, 2:05 PM", "March 4, 2025 at 2:05pm"),
        *("mar. 4 mars 2025 à 14h05", "٤ مارس ٢٠٢٥ ٢:٠٥ م", "4 آذار 2025 14:05", "14:05 4/3/2025"),
        *("۱۴۰۳/۱۲/۱۴ ۲:۰۵:۰۰ بعدازظهر", "۱۴ اسفند ۱۴۰۳، ۱۴:۰۵", "45720.586805556"),
    ],
)
def test_spellings_of_a_time(text):
    assert read_time(text, "day/month", PARIS) == datetime(2025, 3, 4, 13, 5, tzinfo=UTC)


def test_noon_midnight_and_the_iranian_leap_day():
    texts = ["2025-03-04 12:05 AM", "2025-03-04 12:05 PM", "1403/12/30 1:00", "1404/01/01 1:00"]
    read = [f"{read_time(text, 'day/month', PARIS):%m-%d %H}" for text in texts]
    assert read == ["03-04 00", "03-04 12", "03-20 01", "03-21 01"]


@pytest.mark.parametrize(
    "text", ["-", "2025-02-30 1:00", "2025-03-04 25:00", "2025-03-04 1:00 IST", "12"]
)
def test_what_is_no_time(text):
    assert read_time(text, "day/month", PARIS) is None


def test_the_order_of_day_and_month():
    due = HandIn(deadline="2025-03-04T10:00:00Z")
    times, guessed = read_times(["3/4/2025 9:00"], due)
    assert (times[0].month, guessed) == (3, "month/day")
    times, guessed = read_times(["3/4/2025 9:00", "13/4/2025 9:00"], due)
    assert (times[0].month, guessed) == (4, None)
    times, guessed = read_times(["3/4/2025 9:00"], due.model_copy(update={"dates": "day/month"}))
    assert (times[0].month, guessed) == (4, None)


def test_a_date_alone_is_due_at_the_end_of_its_day(tmp_path):
    room = Classroom(tmp_path, '[hand_in]\ndeadline = 2025-07-04\ntimezone = "europe/paris"')
    deadline = read_assignment(room.out).exam.hand_in.deadline
    assert deadline == datetime(2025, 7, 4, 21, 59, 59, tzinfo=UTC)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("deadline = 2025-03-04 10:00:00", "deadline: it names no time zone"),
        ('timezone = "Tehran"', "Did you mean Asia/Tehran"),
        ("deadline = 20250304", "should be a date and time"),
    ],
)
def test_a_bad_hand_in_table(tmp_path, settings, words):
    with pytest.raises(trendsheet.InputError, match=words):
        Classroom(tmp_path, f"[hand_in]\n{settings}")
