from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import trendsheet
from tests.grader.classroom import IDS, RIGHT, Classroom, as_csv
from tests.support import snapshot, write_csv

ANSWERS = [
    {"student": "00417", **RIGHT, "q1.slope": "two point seven one"},
    {"student": "00418", **RIGHT, "q1.intercept": "12.6"},
    {"student": "00419", **RIGHT},
]


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path)


def given(room, *rows):
    return room.file("overrides.csv", "\n".join(["student,field,points,comment", *rows]))


def test_a_manual_mark_stays_changes_are_listed_and_a_second_run_changes_nothing(room):
    assert room.totals(ANSWERS) == {"00417": 4, "00418": Fraction(9, 2), "00419": 5}
    (row,) = room.table("review")
    # As a French spreadsheet saves it.
    row |= {"student": "417", "points": "0,75", "comment": "In words, but right"}
    review = room.file("exam/results/review.csv", as_csv([row, row.values()], ";"))
    assert room.totals(ANSWERS, overrides=review)["00417"] == Fraction(19, 4)
    assert (room.graded.changed, room.review(), room.status("00417")) == (["00417"], [], "marked")
    assert room.table("details")[1]["note"].endswith("In words, but right")

    assert "Run `trendsheet grade` again" in room.build("[marking]\nimprecise = 1").warnings[-1]
    assert room.totals(ANSWERS) == {"00417": Fraction(19, 4), "00418": 5, "00419": 5}
    assert [list(row.values()) for row in room.table("changes")] == [
        ["00418", "Student 18", "4.5", "5", "0.5", "q1.intercept: 0.5 to 1"]
    ]

    before = snapshot(room.out)
    assert (room.grade(ANSWERS).changed, room.table("changes")) == ([], [])
    after = snapshot(room.out)
    assert {name for name in before if before[name] != after[name]} <= {
        f"results/{name}" for name in ("changes.csv", "gradebook.xlsx")
    }
    room.grade(ANSWERS)
    assert snapshot(room.out) == after


def test_a_dropped_part_counts_for_nobody(room):
    room.grade(ANSWERS)
    room.build('[marking]\ndrop = ["q1.slope"]')
    assert room.totals(ANSWERS, out=room.folder / "new") == {
        "00417": 4,
        "00418": Fraction(7, 2),
        "00419": 4,
    }
    assert (room.graded.maximum, room.graded.changed, room.review()) == (4, IDS[1:3], [])
    room.build('[marking]\ndrop = ["q1"]')
    assert set(room.totals(ANSWERS, feedback=True).values()) == {room.graded.maximum} == {0}
    with pytest.raises(trendsheet.InputError, match=r"marking, drop.*Did you mean q1.slope"):
        room.build('[marking]\ndrop = ["q1.slop"]')


def test_an_edited_exam_file_that_was_not_built_is_pointed_out(room):
    exam = room.folder / "exam.toml"
    exam.write_text(exam.read_text() + "[marking]\nimprecise = 1")
    assert room.totals(ANSWERS)["00418"] == Fraction(9, 2)
    assert "new [marking], which this run did not use" in room.graded.warnings[0]


def test_points_typed_into_the_review_file_are_not_written_over(room):
    room.grade(ANSWERS)
    write_csv(room.results / "review.csv", [room.table("review")[0] | {"points": "1"}])
    with pytest.raises(trendsheet.InputError, match="Add --overrides"):
        room.grade(ANSWERS)
    assert room.table("review")[0]["points"] == "1"


def test_a_cell_a_part_a_question_a_total_and_a_paper_script(room):
    rows = ["00417,q1.trend.1,0", "00418,Q1.Trend,0.5", "00419,q1,2", "00420,total,3.5"]
    totals = room.totals(ANSWERS, overrides=given(room, *rows, "00421,q1.trend.2,0.14"))
    assert list(totals.values()) == [Fraction(27, 7), 4, 2, Fraction(7, 2), Fraction(1, 7)]
    assert all(0 <= m.points <= m.maximum for each in room.graded.students for m in each.marks)
    assert room.totals(ANSWERS, overrides=given(room, "00419,q1,auto"))["00419"] == 5
    assert [d.state for d in trendsheet.history(room.out).decisions].count("replaced") == 1


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("00999,q1.slope,1", "not on the roster"),
        ("00417,q1.slop,1", "Did you mean q1.slope"),
        ("00417,,1", "not a field"),
        ("00417,q1.slope,1.5", "from 0 to 1"),
        ("00417,q1.slope,-1", "not a number of points"),
        ("00417,q1.slope,full", "not a number of points"),
        ("00417,q1.slope,0,5,well done", "more cells"),
        ("418,q1.slope,1", "row 2 gives this student other points"),
    ],
)
def test_one_bad_override_stores_none(room, row, words):
    with pytest.raises(trendsheet.InputError, match=f"overrides.csv, row 3.*{words}"):
        room.grade(ANSWERS, overrides=given(room, "00418,q1.slope,0", row))
    assert trendsheet.history(room.out).decisions == []


def test_runs_at_the_same_time_lose_no_override(room):
    with ThreadPoolExecutor(5) as pool:
        list(pool.map(lambda id: trendsheet.decide(room.out, id, "total", 2, comment="é"), IDS))
    stored = trendsheet.history(room.out).decisions
    assert sorted((d.student, d.value, d.comment) for d in stored) == [(i, "2", "é") for i in IDS]


@pytest.mark.parametrize(("text", "words"), [("{", "damaged"), ('{"format": 4}', "newer")])
def test_a_store_that_cannot_be_read_stops_the_run(room, text, words):
    room.file("exam/overrides.json", text)
    with pytest.raises(trendsheet.InputError, match=f"overrides.json.*{words}"):
        room.grade(ANSWERS)


def test_details_are_no_overrides_file(room):
    room.grade(ANSWERS)
    with pytest.raises(trendsheet.InputError, match="student,field,points,comment"):
        room.grade(ANSWERS, overrides=room.results / "details.csv")


def test_a_total_from_before_a_drop_is_scaled_and_listed(room):
    assert room.totals([], overrides=given(room, "00420,total,4")) == {"00420": 4}
    room.build('[marking]\ndrop = ["q1.slope"]')
    assert room.totals(ANSWERS)["00420"] == Fraction(4, 5) * 4
    assert "Given out of 5, and scaled to 3.2" in room.graded.review[0].reason


def test_overrides_alone_do_not_wipe_the_marks_of_answer_files(room):
    room.grade(ANSWERS)
    with pytest.raises(trendsheet.InputError, match="Name every answer file"):
        room.grade([], overrides=given(room, "00420,total,4"))


def test_an_override_of_an_answer_that_was_corrected_since_returns_to_review(room):
    room.grade(ANSWERS)
    review = write_csv(room.folder / "o.csv", [room.table("review")[0] | {"points": "0.5"}])
    assert not room.grade(ANSWERS, overrides=review).review
    (item,) = room.grade([{"student": "00417", **RIGHT}]).review
    assert (item.field, "the answer has changed" in item.reason) == ("q1.slope", True)
