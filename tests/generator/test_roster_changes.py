"""Sections, corrected ids and retakes in a folder that is issued."""

import pytest

from tests.generator.issuing import DRAWN, LINE, Issuing, concepts, item
from tests.support import read_csv, snapshot
from tests.templates.printed import pages_of

MISTYPED = "id,name\n1243,Student 01\n2000,Student 02"
FORMER = "id,name,former id\n"
RETAKE = "id,name,retake\n1,Student 01,{}\n2,Student 02,"


def test_each_section_has_a_class_file_and_stale_ones_go(tmp_path):
    rows = "id,name,section\n1,Student 01,A\n2,Student 02,{}\n3,Student 03,A\n4,Student 04,"
    room = Issuing(tmp_path, DRAWN, rows.format("B"), format="pdf")
    assert room.files("sections") == ["A.pdf", "B.pdf"]
    first, second = pages_of(room.built.sections["A"])
    assert "Student 01" in first and "Student 03" in second
    assert [each.get("section") for each in room.records.values()] == ["A", "B", "A", None]
    (room.out / "sections" / "mine.pdf").write_bytes(b"")
    room.build(roster=rows.format("A"), format="none")
    assert room.files("sections") == ["A.pdf", "mine.pdf"] and "sections/A.pdf" in room.said
    assert room.rewritten(format="pdf") == {"sections/A.pdf"}
    assert len(pages_of(room.out / "sections" / "A.pdf")) == 3


def test_a_section_never_becomes_a_path_or_shares_a_file(tmp_path):
    sections = ["../up", "a", "A", "CON", "sheets", "شعبة 1", "x" * 300]
    rows = "".join(f"{k},Student,{each}\n" for k, each in enumerate(sections))
    room = Issuing(tmp_path, DRAWN, f"id,name,group\n{rows}")
    assert len({name.casefold() for name in room.files("sections")}) == len(sections)
    assert "../fonts/" in room.text("sections/sheets.html")
    assert room.text("sheets.html").count("<article") == len(sections)
    room.build(roster=f"id,name,note\n{rows}")
    assert not (room.out / "sections").exists()


@pytest.mark.parametrize("format", ["html", "none"])
def test_a_corrected_id_keeps_its_sheet(tmp_path, format):
    room = Issuing(tmp_path, DRAWN, MISTYPED)
    sheet = room.sheet_of("1243")
    built = room.build(roster=f"{FORMER}9999,Student 01,1243\n2000,Student 02,", format=format)
    assert (built.corrected_ids, built.added) == ({"1243": "9999"}, [])
    assert room.sheet_of("9999") == sheet and room.records["9999"]["former_ids"] == ["1243"]
    assert room.files("sheets") == room.files("keys") == ["2000.html", "9999.html"]
    room.build()
    assert "1243" not in room.text("sheets.html") + room.text("marking-grid.html")
    before = snapshot(room.out)
    for roster in (room.roster, MISTYPED.replace("1243", "9999")):
        assert room.build(roster=roster).warnings == []
        assert snapshot(room.out) == before


def test_an_id_is_corrected_twice_and_back(tmp_path):
    room = Issuing(tmp_path, DRAWN, "id,name\n00417,Student 01")
    sheet = room.sheet_of("00417")
    for new, former in [("ab1", "417"), ("AB1", "00417"), ("00417", "AB1")]:
        room.build(roster=f"{FORMER}{new},Student 01,{former}")
        assert room.sheet_of(new) == sheet and room.files("sheets") == [f"{new}.html"]
    assert room.records["00417"]["former_ids"] == ["ab1", "AB1"]


def test_two_exchanged_ids_change_back_once(tmp_path):
    room = Issuing(tmp_path, DRAWN, MISTYPED)
    first, second = room.sheet_of("1243"), room.sheet_of("2000")
    for _ in range(2):
        room.build(roster=f"{FORMER}2000,Student 01,1243\n1243,Student 02,2000\n3,Student 03,")
        assert (room.sheet_of("2000"), room.sheet_of("1243")) == (first, second)
        assert room.variants()["2000"] == first["variant"]
        assert first["variant"] in room.text("keys/2000.html")
    room.build(roster=f"{FORMER}1243,Student 01,2000\n2000,Student 02,1243")
    assert room.sheet_of("1243") == first


def test_exchanged_names_point_to_the_column(tmp_path):
    room = Issuing(tmp_path, DRAWN, MISTYPED)
    room.build(roster="id,name\n2000,Student 01\n1243,Student 02")
    assert 'exchanged with 1243, say so in the column "former id"' in room.said


def test_the_true_owner_of_a_mistyped_id_gets_other_numbers(tmp_path):
    room = Issuing(tmp_path, DRAWN, "id,name\n1243,Student 01")
    sheet = room.sheet_of("1243")
    for _ in range(2):
        room.build(roster=f"{FORMER}1234,Student 01,1243\n1243,Student 02,")
        assert room.sheet_of("1234") == sheet
        assert room.sheet_of("1243")["issued"] != sheet["issued"]
        assert "Student 02" in room.text("sheets/1243.html")


@pytest.mark.parametrize(
    ("headings", "old", "new"),
    [
        ("id,name,email", "1243,Student 01,s1@mail.example", "77,Student One,S1@mail.example"),
        ("SIS User ID,Student,ID", "1243,Student 01,5001", "77,Student One,5001"),
        ("id,name", "1243,Student 01", "1234,Student 01"),
        ("id,name", "1243,Student 01", "3241,Student 01"),
        ("id,name", "1243,Student 01", "1248,STUDENT 01"),
        ("id,name", "1243,Student 01", "12443,Student 01"),
    ],
)
def test_a_plain_correction_is_recognised_without_the_column(tmp_path, headings, old, new):
    room = Issuing(tmp_path, DRAWN, f"{headings}\n{old}", format="none")
    sheet, student = room.sheet_of("1243"), new.partition(",")[0]
    assert room.build(roster=f"{headings}\n{new}", format="none").students == [student]
    assert room.sheet_of(student) == sheet
    assert f"{student} was taken for the corrected id of 1243" in room.said


@pytest.mark.parametrize(
    ("rows", "is_doubted"),
    [
        ("7777,Student 01,", True),
        ("1234,Student 01,\n1244,Student 01,", True),
        ("1234,Student 03,", False),
        ("1234,Student 03,office@mail.example", False),
    ],
)
def test_less_than_that_gets_a_new_sheet(tmp_path, rows, is_doubted):
    stays = "id,name,email\n2000,Student 02,office@mail.example\n"
    room = Issuing(tmp_path, DRAWN, f"{stays}1243,Student 01,office@mail.example")
    built = room.build(roster=stays + rows)
    assert built.added and not built.corrected_ids
    assert ('column "former id"' in room.said) == is_doubted
    assert f"`trendsheet decide {room.out} 1243 status withdrawn`" in room.said


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("2000,Student 02,1243", "out 2000 sheet 1243`"),
        ("2000,Student 02,1243", "out 1243 status withdrawn`"),
        ("2000,Student 01,1243\n1243,Student 02,", "give 1243 the former id 2000"),
        ("1,Student 01,1243\n2,Student 03,1243", "the former id of both 1 and 2"),
        ("1234,Student 01,1243\n1243,Student 01,", "Remove the row of 1243"),
    ],
)
def test_a_former_id_that_would_cost_a_sheet_is_refused(tmp_path, rows, words):
    assert words in Issuing(tmp_path, DRAWN, MISTYPED).refusal(roster=FORMER + rows)


def test_a_former_id_that_means_something_else_stops_nothing(tmp_path):
    room = Issuing(tmp_path, DRAWN, MISTYPED)
    sheets = room.variants()
    room.build(roster=f"{FORMER}1243,Student 01,2000\n2000,Student 02,n/a\n3,Student 03,17")
    assert sheets.items() < room.variants().items()
    assert "2000 is another student" in room.said and "former id 17" in room.said


def test_a_roster_from_the_last_exam_corrects_and_redraws_nothing(tmp_path):
    roster = "id,name,former id,retake\n1,Student 01,2,yes\n2,Student 02,1,2"
    room = Issuing(tmp_path, DRAWN, roster)
    before = snapshot(room.out)
    assert room.build().warnings == [] and snapshot(room.out) == before
    assert not any("earlier_sheets" in each for each in room.records.values())
    assert room.build(roster=roster.replace("yes", "2")).retakes == ["1"]


@pytest.mark.parametrize("format", ["html", "none"])
def test_a_retake_is_one_new_sheet_and_the_first_is_kept(tmp_path, format):
    room = Issuing(tmp_path, DRAWN)
    first, other, files = room.sheet_of("1"), room.sheet_of("2"), snapshot(room.out)
    built = room.build(roster=RETAKE.format("yes") + "\n3,Student 03,", format=format)
    assert (built.retakes, built.added) == (["1"], ["3"])
    new = room.sheet_of("1")
    assert room.records["1"]["earlier_sheets"] == [first] and room.sheet_of("2") == other
    assert new["variant"] != first["variant"] and new["issued"] != first["issued"]
    values = [row["value"] for row in read_csv(room.out / "data.csv") if row["student"] == "1"]
    assert values == new["issued"]["q1"]["series"]["y"]
    room.build()
    for folder in ("sheets", "keys"):
        kept = room.out / f"earlier-{folder}" / f"1-{first['variant']}.html"
        assert kept.read_bytes() in files.values() and first["variant"] in kept.read_text("utf-8")
        assert new["variant"] in room.text(f"{folder}/1.html")
        assert first["variant"] not in room.text(f"{folder}.html")
    before = snapshot(room.out)
    for value in ("1", "", "no", "1"):
        assert room.build(roster=RETAKE.format(value) + "\n3,Student 03,").retakes == []
        assert snapshot(room.out) == before


def test_earlier_sheets_follow_a_corrected_id(tmp_path):
    room = Issuing(tmp_path, DRAWN, format="pdf")
    codes = [room.variants()["1"]]
    room.build(roster=RETAKE.format(1), format="pdf")
    codes.append(room.variants()["1"])
    room.build(roster="id,name,retake,former id\n9,Student 01,2,1\n2,Student 02,,", format="pdf")
    assert room.files("earlier-keys") == sorted(f"9-{code}.pdf" for code in codes)
    for code in codes:
        assert f"9 · Variant {code}" in pages_of(room.out / "earlier-sheets" / f"9-{code}.pdf")[0]
    grid = "".join(pages_of(room.out / "marking-grid.pdf"))
    assert room.variants()["9"] in grid and not any(code in grid for code in codes)


def test_no_series_is_ever_issued_twice(tmp_path):
    """The settings allow three series: from 10, with a slope of 1, and of 5, 6 or 7 values."""
    room = Issuing(tmp_path, DRAWN + "n = [5, 7]\nlevel = 10\nslope = 1\nnoise = 0")
    room.build(roster=RETAKE.format(1))
    sheets = [*room.records.values(), *room.records["1"]["earlier_sheets"]]
    assert sorted(len(each["issued"]["q1"]["series"]["y"]) for each in sheets) == [5, 6, 7]
    assert "only 3 different series" in room.refusal(roster=RETAKE.format(1) + "\n3,Student 03,")
    assert "only 3 different series" in room.refusal(roster=RETAKE.format(2))


def test_a_retake_of_items_alone_has_another_order(tmp_path):
    room = Issuing(tmp_path, concepts(item("Which", "Up", "Down", "Level")), RETAKE.format(""))
    orders = [room.options("1"), room.options("2")]
    for number in range(1, 5):
        room.build(roster=RETAKE.format(number))
        assert room.options("1") not in orders
        orders.append(room.options("1"))


def test_a_retake_on_own_data_or_after_the_deadline_is_pointed_out(tmp_path):
    room = Issuing(tmp_path, DRAWN + LINE + "[hand_in]\ndeadline = 2020-01-14T10:00:00Z")
    room.build(roster=RETAKE.format(1))
    assert "The retake of 1 has no new numbers in q2." in room.said
    assert f"`trendsheet decide {room.out} 1 deadline TIME`" in room.said
    assert room.build().warnings == []
