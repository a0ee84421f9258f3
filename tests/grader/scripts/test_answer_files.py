import zipfile
from datetime import datetime

import pytest

import trendsheet
from generator.assignment import read_assignment
from grader.scripts.formats import bundles
from grader.scripts.formats.names import FieldNames
from tests.grader.classroom import Classroom, as_csv, as_xlsx

GOOD = "00419,12.57,2.71\n"
HEADER = "student,q1.intercept,q1.slope\n"


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("class"))


def marks_of(room, student):
    return {m.field: m for s in room.graded.students if s.student == student for m in s.marks}


def test_a_date_cell_goes_to_review_and_its_serial_number_is_never_marked(room):
    # The serial number of the second date is 12.57, the right answer.
    rows = [["student", "q1.intercept"], ["00417", datetime(2025, 5, 12)], ["00418", 12.57]]
    room.grade(room.file("a.xlsx", as_xlsx(rows, {"B3": "d-mmm"})))
    assert room.review() == [("unreadable", "00417"), ("unreadable", "00418")]
    assert all("date" in item.reason for item in room.graded.review)
    assert {row["read"] for row in room.table("details")} == {""}


def test_a_workbook_cell_is_read_with_all_its_digits_and_what_its_format_shows(room):
    values = [0.1 + 0.2, 2.7, 2.714286, 0.042, 1e-7, "=19/7"]
    rows = [["student", *(f"q1.trend.{k}" for k in range(1, 7))], [417, *values]]
    room.grade(
        room.file("a.xlsx", as_xlsx(rows, {"A2": "00000", "C2": "0.00", "D2": "0.0", "E2": "0.0%"}))
    )
    given = [mark.given for mark in marks_of(room, "00417").values() if mark.given]
    assert given == ["0.3", "2.70", "2.714286", "4.2%", "0.0000001", "=19/7"]
    assert room.table("attempts")[0]["given"] == "00417"


@pytest.mark.parametrize(
    ("rows", "broken"),
    [
        ('00417,"12.57,2.71\n', ["00417"]),
        ('00417,"12.57,2.71\n00418,12.57",2.71\n', ["00417", "00418"]),
        ("00417,12,57,2.71\n", ["00417"]),
        ("00417,12,57,\n", ["00417"]),
    ],
)
def test_a_broken_row_goes_to_review_and_stops_no_other(room, rows, broken):
    assert room.totals(HEADER + rows + GOOD)["00419"] == 2
    assert sorted({student for _, student in room.review()}) == broken
    assert marks_of(room, "00417")["q1.intercept"].verdict == "unreadable"


@pytest.mark.parametrize(
    ("heading", "fields"),
    [
        ("Q1 Trend 3", ["q1.trend.3"]),
        ("Trend values, q1.trend [٣]", ["q1.trend.3"]),
        ("q1.trend 7 values, in order", ["q1.trend"]),
        ("أوجد الميل (\u200eq1.slope\u200e).", ["q1.slope"]),
        ("q11.slope and q1.slopes", []),
        ("q1.forecast.2, from q1.slope", ["q1.forecast.2", "q1.slope"]),
    ],
)
def test_field_names_in_headings(room, heading, fields):
    assert FieldNames(read_assignment(room.out)).within(heading) == fields


def test_a_heading_that_mentions_another_field(room):
    rows = [["student", "From q1.slope, find q1.intercept", "q1.slope"], ["00417", "12.57", "2.71"]]
    assert room.totals(as_csv(rows)) == {"00417": 2}


def test_no_answer_is_dropped_in_silence(room):
    room.grade("student,q1.slop,q1.trend.9,q1.intercept,q1.intercept\n00417,2.71,5,12.57,13")
    reasons = {item.field: item.reason for item in room.graded.review}
    assert "Did you mean q1.slope?" in reasons["q1.slop"]
    assert "no such field" in reasons["q1.trend.9"]
    assert "given twice" in reasons["q1.intercept"]
    assert "No answer file has a column for q1.slope, q1.direction" in room.graded.warnings[0]


def test_a_text_file_with_working_a_column_and_a_misspelt_field(room):
    text = "Homework\n# my notes\nQ1.Slope: b = 76/28\n  = 2.71\n\nq1.trend =\n"
    text += "4.44\n7.15\n9.86\n12.57\n15.28\n17.99\n20.70\nq1.intercpt = 12.57\n\nThanks"
    assert room.totals(room.file("00417.txt", text)) == {"00417": 2}
    (item,) = room.graded.review
    assert item.reason == "These lines were not read: 'q1.intercpt = 12.57'."


def test_names_in_a_zip_never_become_paths(room, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name in ("../../00417.txt", f"{tmp_path}/00418.txt", "..\\00419.txt"):
            archive.writestr(name, "q1.slope = 2.71")
    totals = room.totals(tmp_path / "a.zip", out=tmp_path / "deep" / "out", feedback=True)
    assert totals == {"00417": 1, "00418": 1, "00419": 1}
    assert not list(tmp_path.rglob("*.txt"))


@pytest.mark.parametrize(("name", "words"), [("a.zip", "more than 20 MB"), ("a.xlsx", "200 MB")])
def test_an_archive_that_unpacks_too_far_is_refused_unopened(room, tmp_path, name, words):
    with zipfile.ZipFile(tmp_path / name, "w") as archive:
        archive.writestr("a.txt", "q1.slope = 1")
        archive.filelist[0].file_size = 2**30
    with pytest.raises(trendsheet.InputError, match=words):
        room.grade(tmp_path / name)


def test_too_many_files_rows_or_bytes(room, tmp_path, monkeypatch):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(101 * 2**20)
    monkeypatch.setattr(bundles, "MOST_FILES", 0)
    many_rows = room.file("rows.csv", HEADER + "\n" * 1_000_001)
    for path, words in [
        (tmp_path / "large.csv", "100 MB"),
        (many_rows, "rows"),
        (tmp_path, "0 files"),
    ]:
        with pytest.raises(trendsheet.InputError, match=words):
            room.grade(path)


def test_an_endless_answer_is_unreadable_and_the_rest_are_marked(room):
    assert room.totals(f"{HEADER}00417,{'9' * 500_000},2.71\n{GOOD}") == {"00417": 1, "00419": 2}
    assert "longer than 300" in room.graded.review[0].reason


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("old.xls", b"\xd0\xcf\x11\xe0\0\0", "Save it again as .xlsx"),
        ("cut.xlsx", as_xlsx([["student"]])[:200], "cannot be read as an xlsx"),
        ("cut.zip", b"PK\x03\x04", "cannot be opened as a zip"),
        ("sheet.ods", b"PK\x03\x04", "it is a .ods file"),
        ("nobody.csv", "q1.slope\n2.71", "no header row"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read(room, name, content, words):
    with pytest.raises(trendsheet.InputError, match=f"{name}.*{words}"):
        room.grade(room.file(name, content))


def test_the_key_and_earlier_results_are_never_taken_for_answers(room):
    with pytest.raises(trendsheet.InputError, match="holds the key"):
        room.grade(room.out)
    inbox = room.file("inbox/00417.txt", "q1.slope = 2.71").parent
    for _ in range(2):
        assert room.totals(inbox, out=inbox / "marked") == {"00417": 1}
        assert room.review() == []


@pytest.mark.parametrize(
    ("columns", "words"),
    [({"slope": "q1.slop"}, "q1.slope?"), ({"nothing": "q1.slope"}, "'nothing'")],
)
def test_a_bad_mapping(room, columns, words):
    with pytest.raises(trendsheet.InputError, match=f"--map.*{words}"):
        room.grade(HEADER + GOOD, columns=columns)


def test_no_answers_at_all_leave_the_results_alone(room):
    with pytest.raises(trendsheet.InputError, match="no answer file"):
        room.grade(())
