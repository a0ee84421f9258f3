"""The scanned pages that each student gets back."""

import pdfplumber
import pytest
from pypdf import PdfReader

import trendsheet
from tests.paper.piles import SLIP, PaperRoom, unsure
from tests.support import need_pango


@pytest.fixture
def room(tmp_path):
    need_pango()
    return PaperRoom(tmp_path, ids=["00417", "00418"])


def returned(room, student):
    return room.results / "returned" / f"{student}.pdf"


def text_of(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text().split()) for page in pdf.pages)


def test_each_student_gets_their_own_pages_with_marks_that_follow_the_record(room):
    pages = [*room.script("00417", slope=unsure("-2.71")), *room.script("00418")]
    pile = room.scan("pile.tif", pages)
    trendsheet.grade(room.out, pile, out=room.results, feedback=True)
    assert "waiting for your instructor" in text_of(returned(room, "00417"))
    assert "Mark 4 / 4" in text_of(returned(room, "00418"))
    other = returned(room, "00418").stat().st_mtime_ns

    room.confirm(slope="-2.71")
    trendsheet.grade(room.out, pile, out=room.results)
    text = text_of(returned(room, "00417"))
    assert "Mark 3 / 4" in text and "Worked answer: 2.71" in text and "sign" in text
    assert "waiting" not in text and "00418" not in text
    assert len(PdfReader(returned(room, "00417")).pages) == 2
    assert returned(room, "00418").stat().st_mtime_ns == other


def test_the_answers_of_a_missing_page_are_listed_after_the_others(room):
    pile = room.scan("pile.tif", room.script("00417", **SLIP)[:1])
    trendsheet.grade(room.out, pile, out=room.results, feedback=True)
    assert "Answers with no box on these pages" in text_of(returned(room, "00417"))
    assert not returned(room, "00418").exists()
