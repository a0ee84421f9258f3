from datetime import datetime

import pytest

from tests.grader.classroom import QUESTION, Classroom, as_xlsx, email
from tests.support import key_answers

SLOPE = {"q1.slope": "2.71"}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("class"), ids=["00417", "00418", "ab19"])


def test_a_number_cell_that_lost_its_zeros_is_matched_with_a_note(room):
    answers = room.file("a.xlsx", as_xlsx([["student", "q1.slope"], [417, 2.71]]))
    assert room.totals(answers) == {"00417": 1}
    assert room.status("00417") == "marked"
    assert "“417”" in room.table("details")[0]["note"]
    assert any("417 to 00417" in warning for warning in room.graded.warnings)


def test_lost_zeros_go_to_review_when_the_bare_number_is_enrolled_too(tmp_path):
    room = Classroom(tmp_path, ids=["00417", "417"])
    assert room.totals(room.file("a.xlsx", as_xlsx([["student", "q1.slope"], [417, 2.71]]))) == {}
    assert sorted(room.review()) == [("doubt", "00417"), ("doubt", "417")]
    assert room.graded.review[0].given == "q1.slope = 2.71"
    both = [{"student": "417", **SLOPE}, {"student": "00417", "q1.slope": "9"}]
    assert room.totals(both) == {"00417": 0, "417": 1}
    assert room.totals([{"student": "417", "variant": room.codes()["00417"], **SLOPE}]) == {
        "00417": 1
    }


@pytest.mark.parametrize(
    "given",
    [
        "٠٠٤١٧",
        "۴۱۷",
        "417.0",
        "'00417",
        '="00417"',
        "\u200f00 417",
        email("00417"),
        "00417@other.example",
    ],
)
def test_spellings_of_an_id(room, given):
    assert room.totals([{"student": given, **SLOPE}]) == {"00417": 1}
    assert room.review() == []


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"student": "00471"}, "'00471' is not on the roster"),
        ({"student": "00471", "name": "18, Student"}, "The name is that of 00418"),
        ({"student": "1.23457E+11"}, "spreadsheet has rounded"),
        ({"student": ""}, "names no student"),
    ],
)
def test_an_unknown_student_is_listed_with_their_answers(room, row, words):
    assert room.totals([row | SLOPE]) == {}
    (item,) = room.graded.review
    assert (item.kind, item.given, item.source) == (
        "unknown",
        "q1.slope = 2.71",
        "answers.csv, row 2",
    )
    assert words in item.reason


def test_a_mistyped_id_never_displaces_the_work_of_its_owner(room):
    own = {"student": "00417", "email": email("00417"), "name": "", **SLOPE}
    other = own | {"q1.slope": "9"}
    assert room.totals([own, other | {"email": email("00418")}]) == {"00417": 1}
    assert room.review() == [("doubt", "00417"), ("doubt", "00418")]
    assert room.totals([own, other | {"email": "", "name": "Student 18"}]) == {"00417": 1}
    assert "name is that of 00418" in room.graded.review[0].reason


def test_an_unknown_id_beside_a_known_address_is_marked_and_listed(room):
    assert room.totals([{"id": "999", "email": email("00418"), **SLOPE}]) == {"00418": 1}
    assert room.review() == [("doubt", "00418")]


def test_a_pdf_or_text_file_under_another_students_name_is_listed(room):
    assert room.totals(room.file("00418.txt", "student = 00417\nq1.slope = 2.71")) == {"00417": 1}
    assert "that of 00418" in room.graded.review[0].reason


def test_lettered_versions_are_marked_by_the_version_column(tmp_path):
    drawn = QUESTION.replace("data = [4, 7, 10, 13, 16, 18, 20]", "")
    room = Classroom(tmp_path, ids=3, questions=drawn)
    keys = key_answers(room.out)
    rows = [
        keys["A"] | {"student": "007", "name": "Student 01", "version": "a"},
        keys["B"] | {"student": "008", "version": "Version B"},
        keys["B"] | {"student": "009", "version": "D"},
        keys["B"] | {"student": "010", "version": "C"},
    ]
    overrides = room.file("o.csv", "student,field,points\n7,q1.slope,0\n11,q1.slope,1")
    totals = room.totals(rows, overrides=overrides)
    assert (totals["007"], totals["008"], room.table("marks")[0]["name"]) == (4, 5, "Student 01")
    assert room.review() == [("unknown", "009"), ("copying", "010"), ("override", "11")]
    assert "fit version B" in room.graded.review[1].reason


def test_the_response_counter_of_a_form_in_another_language_is_no_id(room):
    times = [datetime(2025, 3, 4, 9), datetime(2025, 3, 4, 10)]
    header = ["ID", "Startzeit", "Fertigstellungszeit", "E-Mail", "q1.slope"]
    rows = [header, [417, *times, email("00418"), 2.71]]
    assert room.totals(room.file("a.xlsx", as_xlsx(rows))) == {"00418": 1}
