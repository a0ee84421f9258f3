"""Which readings are accepted, which wait for a person, and what the marks are meanwhile."""

import io
import zipfile

import pytest
from PIL import Image
from typer.testing import CliRunner

import trendsheet
from grader.paper import extra
from grader.paper.boxes import Seen
from grader.paper.pile.model import Page
from tests.grader.classroom import IDS
from tests.paper.piles import BLANK, QUESTION, RIGHT, SLIP, PaperRoom, unsure
from trendsheet.cli import app

METHOD = '[marking]\nscheme = "method"\n'
TYPED = "student,q1.intercept,q1.slope,q1.direction,q1.forecast.2\n00417,12.57,2.71,rising,{}\n"
LOOSE = Page(id="", state="unplaceable", reason="no code could be read on it")


@pytest.fixture
def room(tmp_path):
    return PaperRoom(tmp_path)


def test_a_right_script_needs_nobody(room):
    graded = room.grade(room.scan("a.png", room.script("00417")))
    assert (room.exported(), room.rows()) == ({"00417": "4"}, [])
    assert (graded.pages, graded.boxes["accepted"]) == ({"placed": 2}, 4)
    assert "picture" not in (room.results / "review.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("seen", "why"),
    [
        ("31.50", "misses"),
        ("26", "misses"),  # Too few decimals.
        ("-26.12", "misses"),  # A named mistake.
        (unsure("26.12"), "unsure"),
        (Seen("struck", "26.12"), "struck"),
        (Seen("eastern", "26.12"), "eastern"),
        (Seen("other"), "unsure"),
        (Seen("blank"), "unsure"),
    ],
)
def test_any_other_box_waits_with_its_picture_and_holds_its_student(tmp_path, seen, why):
    room = PaperRoom(tmp_path, "[marking]\nimprecise = 1\nmistakes = { sign = 1 }")
    room.grade(room.scan("a.png", room.script("00417", forecast=seen)), feedback=True)
    assert room.waiting() == {"q1.forecast.2": why}
    (row,) = room.table("review")
    assert (row["kind"], row["given"]) == ("reading", getattr(seen, "text", seen))
    assert Image.open(room.results / row["picture"]).format == "JPEG"
    assert (room.result("00417").total, room.status("00417"), room.exported()) == (3, "review", {})
    assert "waiting for your instructor" in (room.results / "feedback/00417.html").read_text(
        "utf-8"
    )


@pytest.mark.parametrize("settings", ["", METHOD])
def test_confirming_a_slip_clears_what_follows_from_it(tmp_path, settings):
    room = PaperRoom(tmp_path, settings)
    room.grade(scan := room.scan("a.png", room.script("00417", **SLIP)))
    assert room.waiting() == {"q1.slope": "misses", "q1.forecast.2": "follows"}
    room.confirm(slope="2.91")
    assert room.waiting() == {}
    room.grade(scan)
    verdicts = [mark.verdict for mark in room.result("00417").marks]
    assert verdicts == ["correct", "wrong", "correct", "follow_through"]
    assert (list(room.exported()), list((room.results / "pictures").iterdir())) == (["00417"], [])


def test_nothing_follows_from_a_misreading(room):
    room.grade(room.scan("a.png", room.script("00417", **SLIP)))
    room.confirm(slope="2.71")
    assert room.waiting() == {"q1.forecast.2": "misses"}


def test_a_follower_that_was_cleared_waits_again_when_its_slip_is_undone(room):
    room.grade(room.scan("a.png", room.script("00417", **SLIP)))
    room.confirming().undo(each.number for each in room.confirm(slope="2.91"))
    assert room.waiting() == {"q1.slope": "misses", "q1.forecast.2": "follows"}


def test_no_points_for_a_slip_do_not_cost_the_answer_that_follows_from_it(room):
    room.grade(scan := room.scan("a.png", room.script("00417", **SLIP)))
    trendsheet.decide(room.out, "00417", "q1.slope", "0")
    room.confirm(forecast="27.12")
    assert room.waiting() == {"q1.slope": "carried"}
    room.confirm(slope="2.91")
    room.grade(scan)
    assert room.exported() == {"00417": "3"}


def test_follow_through_that_earns_half_is_not_accepted(tmp_path):
    room = PaperRoom(tmp_path, "[marking]\nfollow_through = 0.5")
    room.grade(room.scan("a.png", room.script("00417", **SLIP)))
    room.confirm(slope="2.91")
    assert room.waiting() == {"q1.forecast.2": "misses"}


def test_a_dropped_part_is_still_read_for_what_follows_from_it(tmp_path):
    room = PaperRoom(tmp_path, '[marking]\ndrop = ["q1.slope"]')
    room.grade(scan := room.scan("a.png", room.script("00417", **SLIP)))
    room.confirm(slope="2.91")
    assert room.totals(scan) == {"00417": 3}


def test_the_key_does_not_choose_between_two_values_of_a_reading(room):
    room.grade(room.scan("a.png", room.script("00417", slope="2,714")))
    assert room.waiting() == {"q1.slope": "unsure"}


def test_an_equation_goes_to_a_person_even_when_it_is_right(tmp_path):
    room = PaperRoom(tmp_path, questions=QUESTION.replace('"direction", "forecast"', '"equation"'))
    fields = (("q1.intercept", "q1.slope", "q1.equation"),)
    pages = room.script("00417", fields=fields, equation="y = 12.57 + 2.71t")
    room.grade(scan := room.scan("a.png", pages))
    assert room.waiting() == {"q1.equation": "writing"}
    room.confirm(equation="y = 12.57 + 2.71t")
    assert room.totals(scan) == {"00417": 3}


def test_a_field_with_no_box_is_read_from_the_page(room):
    fields = (("q1.intercept", "q1.slope", "q1.direction"),)
    room.grade(scan := room.scan("a.png", room.script("00417", fields=fields)))
    assert (room.waiting(), room.exported()) == ({"q1.forecast.2": "no_box"}, {})
    room.confirm(forecast="26.12")
    room.grade(scan)
    assert room.exported() == {"00417": "4"}


def test_blanks_hold_their_students_until_they_are_confirmed_in_bulk(room):
    pages = [page for s in IDS[:2] for page in room.script(s, intercept=BLANK, slope=BLANK)]
    room.grade(scan := room.scan("a.png", pages))
    assert (room.rows(), room.exported()) == ([("blank", s, "blanks") for s in IDS[:2]], {})
    assert len(trendsheet.decide(room.out, "class", "blanks", "ok").decisions) == 4
    room.grade(scan)
    assert room.exported() == {"00417": "2", "00418": "2"}


def test_unconfirmed_readings_raise_no_doubt_about_the_class(room):
    pages = [page for student in IDS for page in room.script(student, slope="-2.71")]
    room.grade(scan := room.scan("a.png", pages))
    assert {kind for kind, _, _ in room.rows()} == {"reading"}
    confirming = room.confirming()
    confirming.confirm({box.key: box.reading for box in confirming.waiting()})
    room.grade(scan)
    assert room.rows() == [("class", "", "q1.slope")]


def test_a_weak_script_is_not_taken_for_a_file_of_another_exam(room):
    weak = {"intercept": "3.5", "slope": "9.4", "forecast": "7.7"}
    room.grade(scan := room.scan("a.png", room.script("00417", **weak) + room.script("00418")))
    room.confirm(**weak)
    room.grade(scan)
    assert room.exported() == {"00417": "1", "00418": "4"}


def test_a_missing_page_holds_its_student_until_it_comes_or_is_given_up(room):
    (a1, a2), (b1, _) = room.script("00417"), room.script("00418")
    room.grade(first := room.scan("a.png", [a1, b1]))
    assert room.result("00417").marks[3].note == "Its page is not among the scans."
    assert (room.rows(), room.exported()) == ([("missing", s, "missing") for s in IDS[:2]], {})
    trendsheet.decide(room.out, "00418", "total", "ok")
    room.grade(scans := [first, room.scan("b.png", [a2])])
    assert room.exported() == {"00417": "4"}
    room.confirming().accept_missing(["00418"])
    room.grade(scans)
    assert room.exported() == {"00417": "4", "00418": "2"}


def test_the_summary_and_review_account_for_every_page(room):
    others = [
        Page(id="", state="blank"),
        Page(id="", state="foreign", reason="it has another exam's code"),
        LOOSE.model_copy(update={"variant": room.codes()["00419"]}),
        Page(id="", state="refused", reason="it needs a password to open"),
        room.script("00417", slope="2.17")[0],
    ]
    scan = room.scan("a.png", room.script("00417") + others)
    said = CliRunner().invoke(app, ["grade", str(room.out), str(scan), "--jobs", "1"]).output
    assert "7 pages: 2 placed, 1 blank, 1 doubled, 1 foreign, 1 unplaceable, 1 refused." in said
    rows = {row["source"][:13]: (row["kind"], row["student"]) for row in room.table("review")}
    assert rows == {
        "a.png, page 4": ("page", ""),
        "a.png, page 5": ("page", "00419"),
        "a.png, page 6": ("page", ""),
        "a.png, page 7": ("rival", "00417"),
    }
    account = room.confirming().account()
    own = [(len(each.pages), len(each.loose)) for each in account.students]
    assert (own, len(account.loose)) == ([(2, 1), (0, 0), (0, 1), (0, 0), (0, 0)], 2)
    assert room.exported() == {}
    room.grade(scan, overrides=room.filled_in(page={"points": "ok"}))
    assert (room.rows(), room.exported()) == ([], {"00417": "4"})


def test_typed_answers_count_before_a_picture_of_the_same_sheet(room):
    typed, scan = room.file("t.csv", TYPED.format("30")), room.scan("z.png", room.script("00417"))
    room.grade([typed, scan])
    assert (room.exported(), room.rows()) == ({"00417": "3"}, [("duplicate", "00417", "total")])


def test_a_few_typed_answers_do_not_push_out_a_whole_script_unseen(room):
    typed = room.file("t.csv", "student,q1.slope\n00417,2.71\n")
    room.grade([typed, room.scan("z.png", room.script("00417"))])
    assert (room.exported(), room.rows()) == ({}, [("rival", "00417", "total")])


def test_a_missing_page_can_be_typed_in(room):
    typed = room.file("t.csv", "student,q1.direction,q1.forecast.2\n00417,rising,26.12\n")
    room.grade([typed, room.scan("z.png", room.script("00417")[:1])])
    assert (room.exported(), room.rows()) == ({"00417": "4"}, [])


@pytest.mark.parametrize("has_extra", [True, False])
def test_a_stray_picture_in_an_upload_changes_no_mark(room, monkeypatch, has_extra):
    if not has_extra:
        monkeypatch.setattr(extra, "MODULES", ("no_such_module",))
    elif not extra.can_scan():
        pytest.skip("needs trendsheet[scan]")
    Image.effect_noise((300, 400), 90).save(picture := io.BytesIO(), "jpeg")
    folder = "Student 17_5_assignsubmission_file"
    with zipfile.ZipFile(room.folder / "uploads.zip", "w") as archive:
        archive.writestr(f"{folder}/answers.txt", f"q1.slope = {RIGHT['slope']}")
        archive.writestr(f"{folder}/cat.jpg", picture.getvalue())
    room.grade(room.folder / "uploads.zip")
    assert room.exported() == {"00417": "1"}
    assert all(item.student == "00417" for item in room.graded.review)
    for said in () if has_extra else (room.graded.review[0].reason, room.graded.warnings[0]):
        assert 'pip install ".[scan]"' in said


def test_a_pile_that_was_read_is_marked_without_the_extra(room, monkeypatch):
    monkeypatch.setattr(extra, "MODULES", ("no_such_module",))
    assert room.totals(room.scan("a.png", room.script("00417"))) == {"00417": 4}
