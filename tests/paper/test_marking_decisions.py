"""Confirmed readings and placed pages as decisions: the ways in, and what they survive."""

import json
import shutil
from pathlib import Path

import pytest

import trendsheet
from grader.decisions import storage
from grader.homework.course import Course
from grader.homework.gradebook import Gradebook
from grader.paper.boxes import Seen
from grader.paper.confirming import paper_script
from grader.results.listings import REVIEW_COLUMNS
from tests.grader.classroom import IDS
from tests.paper.piles import BLANK, QUESTION, SLIP, PaperRoom, unsure
from tests.support import read_csv, write_csv

FIXTURE = Path(__file__).parent.parent / "fixtures" / "decided-3"


@pytest.fixture
def room(tmp_path):
    return PaperRoom(tmp_path)


def test_review_csv_takes_ok_a_typed_reading_points_and_blanks(room):
    written = {"slope": unsure("2.71"), "forecast": "28.12", "direction": Seen("struck")}
    room.grade(scan := room.scan("a.png", room.script("00417", intercept=BLANK, **written)))
    assert tuple(room.table("review")[0]) == (*REVIEW_COLUMNS, "reading", "picture")
    cells = {"slope": {"points": "ok"}, "forecast": {"reading": "26.12"}}
    review = room.filled_in(blanks={"points": "ok"}, direction={"points": "0.5"}, **cells)
    with pytest.raises(trendsheet.InputError, match="would write over"):
        room.grade(scan)
    kept = shutil.copy(review, room.folder / "mine.csv")
    for _ in range(2):
        room.grade(scan, overrides=kept)
        assert (room.rows(), room.exported()) == ([], {"00417": "2.5"})
    assert len(trendsheet.history(room.out, "00417").decisions) == 4


def test_a_reading_alone_in_review_csv_is_not_written_over(room):
    room.grade(scan := room.scan("a.png", room.script("00417", slope=unsure("2.11"))))
    room.filled_in(slope={"reading": "2.71"})
    with pytest.raises(trendsheet.InputError, match="would write over"):
        room.grade(scan)


def test_decide_confirms_and_ok_never_leaves_an_unread_box_at_zero(room):
    written = {"intercept": unsure("12.57"), "slope": Seen("other")}
    room.grade(room.scan("a.png", room.script("00417", **written)))
    assert trendsheet.decide(room.out, "00417", "q1", "ok").result.is_held
    with pytest.raises(trendsheet.InputError, match="no reading to confirm"):
        trendsheet.decide(room.out, "00417", "q1.slope", "ok")
    assert trendsheet.decide(room.out, "417", "q1.intercept", "ok").result.total == 3
    decided = trendsheet.decide(room.out, "00417", "q1.slope.reading", "٢٫٧١")
    assert (decided.result.total, decided.result.is_held) == (4, False)
    assert decided.decisions[0].page == "a.png, page 1"
    assert trendsheet.decide(room.out, "00417", "q1.slope.reading", "auto").result.is_held


def test_a_confirmation_survives_a_new_name_a_corrected_id_and_a_corrected_key(room):
    room.grade(scan := room.scan("a.png", room.script("00417", slope="2.11")))
    room.confirm(slope="2.77")
    roster = [{"id": s, "name": f"Student {s[-2:]}", "former id": ""} for s in IDS]
    roster[0] |= {"id": "00471", "former id": "00417"}
    exam = room.file("exam.toml", f'title = "Quiz 1"\nseed = 7\n{QUESTION}points = {{ slope = 3 }}')
    trendsheet.build(exam, room.out, roster=write_csv(room.folder / "r.csv", roster), format="none")
    room.grade(scan.rename(room.folder / "b.png"))
    slope = room.result("00471").marks[1]
    assert (slope.given, slope.maximum, room.rows()) == ("2.77", 3, [])
    assert [each.value for each in trendsheet.history(room.out, "00471").decisions] == ["2.77"]


def test_nothing_that_was_decided_carries_over_to_another_scan(room):
    pages = room.script("00417", slope=unsure("2.71"), direction=Seen("other"))
    room.grade(room.scan("a.png", pages))
    room.confirm(slope="2.17")
    trendsheet.decide(room.out, "00417", "q1.direction", "1")
    room.grade(room.scan("a.png", room.script("00417", direction=Seen("other")), take=2))
    assert room.waiting() == {"q1.slope": "rescanned"}
    assert ("override", "00417", "q1.direction") in room.rows()


def test_a_row_for_a_scan_that_has_been_replaced_is_not_taken(room):
    pages = room.script("00417", slope=unsure("2.71"))
    room.grade(room.scan("a.png", pages))
    review = room.filled_in(slope={"points": "ok"})
    graded = room.grade(room.scan("a.png", pages, take=2), overrides=review)
    assert "no longer among the scans" in graded.warnings[0]
    assert room.waiting() == {"q1.slope": "unsure"}


def test_a_second_scan_does_not_push_out_the_page_that_was_confirmed(room):
    room.grade(first := room.scan("b.png", room.script("00417", slope=unsure("2.71"))))
    room.confirm(slope="2.17")
    room.grade(scans := [room.scan("a.png", room.script("00417")[:1]), first])
    assert room.result("00417").marks[1].given == "2.17"
    room.grade(scans, overrides=room.filled_in(page={"points": "count"}))
    assert room.waiting() == {"q1.slope": "rescanned"}


def test_confirming_does_not_reopen_other_decisions(room):
    written = {"slope": unsure("2.71"), "direction": Seen("other")}
    room.grade(scan := room.scan("a.png", room.script("00417", **written)))
    trendsheet.decide(room.out, "00417", "q1.direction", "1")
    trendsheet.decide(room.out, "00417", "late", "excused")
    room.confirm(slope="2.71")
    room.grade(scan)
    assert (room.rows(), room.exported()) == ([], {"00417": "4"})


def test_many_readings_are_one_write_and_one_fault_stores_none(room, monkeypatch):
    pages = [page for s in IDS for page in room.script(s, slope=unsure("2.71"), forecast=BLANK)]
    room.grade(room.scan("a.png", pages))
    confirming, writes, write = room.confirming(), [], storage.replace_all
    readings = {box.key: box.reading for box in confirming.waiting() + confirming.blanks()}
    with pytest.raises(trendsheet.InputError, match="no longer among the scans"):
        confirming.confirm(readings | {f"{'0' * 20}-1:q1.slope": "1"})
    monkeypatch.setattr(storage, "replace_all", lambda files: writes.append(write(files)))
    assert (len(confirming.confirm(readings)), len(writes)) == (10, 1)
    assert confirming.confirm(readings) == []


def test_the_gradebook_shows_a_confirmation_at_once_and_as_grade_then_writes_it(room):
    scan = room.scan("a.png", room.script("00417", **SLIP) + room.script("00418")[:1])
    room.grade(scan)
    book = Gradebook(Course(room.out))
    assert book.marked_alone("00417").total == 2
    book.confirming().confirm({book.confirming().waiting()[0].key: "2.91"})
    shown, listing, queue = book.marked_alone("00417"), book.listing(), book.summary().queue
    book.course.store.close()
    assert (shown.total, shown.student.is_held) == (3, False)
    assert [page.number for page in paper_script(shown.script).pages] == [1, 2]
    assert [row.item for row in queue] == list(room.grade(scan).review)
    assert listing == (room.results / "marks.csv").read_bytes()


def test_the_spot_check_keeps_its_sample_and_corrects_what_it_finds(room):
    room.grade(scan := room.scan("a.png", [page for s in IDS for page in room.script(s)]))
    sample = room.confirming().spot_check(8).sample
    misread, right = [box for box in sample if box.field != "q1.direction"][:2]
    room.confirming().check({misread.key: "99.5", right.key: right.reading})
    check = room.confirming().spot_check(8)
    assert [box.key for box in check.sample] == [box.key for box in sample]
    assert (check.accepted, len(check.checked)) == (20, 2)
    assert [(box.key, box.confirmed) for box in check.misread] == [(misread.key, "99.5")]
    assert room.totals(scan)[misread.student] == 3


def test_a_written_id_is_always_confirmed_and_can_be_corrected(tmp_path):
    room = PaperRoom(tmp_path, ids=2)
    pages = room.script("A", "1234", slope=unsure("2.71")) + room.script("B", "5678")
    room.grade(scan := room.scan("a.png", pages))
    assert (room.rows(), room.graded.students) == ([("id", "", "id")] * 2, [])
    room.grade(scan, overrides=room.filled_in(id={"points": "ok"}))
    assert room.exported() == {"5678": "4"}
    room.confirm(slope="2.71")
    trendsheet.decide(room.out, "a.png, page 2", "id", "1284")
    room.grade(scan)
    assert (room.rows(), room.exported()) == ([], {"1284": "4", "5678": "4"})


def test_two_scripts_under_one_id_hold_that_student(tmp_path):
    room = PaperRoom(tmp_path, ids=2)
    room.grade(scan := room.scan("a.png", room.script("A", "1234") + room.script("B", "1284")))
    confirming = room.confirming()
    confirming.confirm_ids({each.key: "1234" for each in confirming.ids()})
    room.grade(scan)
    assert (room.rows(), room.exported()) == ([("rival", "1234", "total")], {})


@pytest.mark.parametrize("what", ["sheet", "script"])
def test_a_student_who_sat_the_sheet_of_another_is_marked_on_that_sheet(tmp_path, what):
    drawn = '[[question]]\nkind = "least_squares"\nask = ["slope"]\n'
    room = PaperRoom(tmp_path, questions=drawn)
    key = next(r["answer"] for r in read_csv(room.out / "key.csv") if r["student"] == "00418")
    pages = room.script("00418", fields=(("q1.slope",),), slope=key)
    room.grade(scan := room.scan("a.png", pages))
    trendsheet.decide(room.out, "00417", what, {"sheet": "00418", "script": "a.png, page 1"}[what])
    assert room.totals(scan) == {"00417": 1}


def test_a_page_is_set_aside_and_brought_back(room):
    room.grade(scan := room.scan("a.png", room.script("00417")))
    (decision,) = trendsheet.decide(room.out, "a.png, page 2", "page", "aside").decisions
    assert room.grade(scan).pages == {"placed": 1, "set_aside": 1}
    assert room.rows() == [("missing", "00417", "missing")]
    trendsheet.undo(room.out, decision.number)
    assert room.totals(scan) == {"00417": 4}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("a.png, page 9", "page", "aside"), "no single page"),
        (("a.png, page 1", "page", "somewhere"), "not a place"),
        (("a.png, page 1", "page", "99999 1"), "no single sheet"),
        (("a.png, page 1", "id", "1234"), "only a lettered version"),
        (("00417", "q1.slop.reading", "2"), "not a box"),
        (("00418", "q1.slope.reading", "2"), "no scanned script"),
        (("00417", "blanks", "3"), "cannot be used"),
    ],
)
def test_what_cannot_be_decided_is_refused(room, words, cause):
    room.grade(room.scan("a.png", room.script("00417")))
    with pytest.raises(trendsheet.InputError, match=cause):
        trendsheet.decide(room.out, *words)
    assert not (room.out / "overrides.json").exists()


def test_the_record_takes_the_new_format_only_with_its_first_page(room):
    room.grade(room.scan("a.png", room.script("00417", slope="2.11")))
    trendsheet.decide(room.out, "00418", "bonus", "1")
    assert json.loads((room.out / "overrides.json").read_bytes())["format"] == 2
    room.confirm(slope="2.71")
    assert json.loads((room.out / "overrides.json").read_bytes())["format"] == 3


def test_format_3_marks_as_it_did(tmp_path):
    """00417 has a slip and its follower, 00418 a blank and half a point, and 00419 one page."""
    folder = shutil.copytree(FIXTURE, tmp_path / "exam")
    graded = trendsheet.grade(folder, folder / "scan.png")
    totals = {each.student: each.total for each in graded.students if each.is_exported}
    assert (totals, graded.review) == ({"00417": 3, "00418": 2.5, "00419": 2}, [])
    assert graded.pages == {"placed": 5, "set_aside": 1}
