import csv
import re
from fractions import Fraction

import openpyxl
import pytest
from scipy import stats

import trendsheet
from generator.assignment import read_assignment
from generator.workers import Workers
from grader.grade import grade_entries
from grader.reading.answers import Typed
from grader.results.analysis import analysed, histogram
from grader.scripts.entries import Entry
from tests.grader.classroom import IDS, QUESTION, RIGHT, Classroom, email
from tests.support import key_answers, read_csv, write_csv

SLIP = RIGHT | {"q1.slope": "-2.71", "q1.intercept": "12.6", "q1.forecast.2": "26 or 27"}
DRAWN = QUESTION.replace("data = [4, 7, 10, 13, 16, 18, 20]", "")


def text_of(page):
    html = page.read_text("utf-8").partition("<body>")[2]
    return " ".join(re.sub(r"<[^>]*>", "", html.replace("<td", " <td")).split())


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_text_stays_text_in_every_csv_workbook_and_page(tmp_path):
    name, tag = '=HYPERLINK("x")', "<script>alert(1)</script>"
    (tmp_path / "exam.toml").write_text(f'title = "@SUM(1) {tag}"\n{QUESTION}')
    roster = write_csv(
        tmp_path / "roster.csv", [{"id": "../=1", "name": name}, {"id": "+2", "name": tag}]
    )
    out = trendsheet.build(
        tmp_path / "exam.toml", tmp_path / "out", roster=roster, format="none"
    ).folder
    answers = [
        {"student": "../=1", "q1.slope": "-2.79", "q1.intercept": "=1+1", "q1.direction": tag},
        {"student": "+2", "q1.slope": "-2+3\x07", "=cmd": "@x"},
        {"student": "=who", "q1.slope": "1"},
    ]
    overrides = [{"student": "+2", "field": "q1.trend", "points": "1", "comment": f"={tag}"}]
    files = write_csv(tmp_path / "=a.csv", answers), write_csv(tmp_path / "o.csv", overrides)
    trendsheet.grade(out, files[0], overrides=files[1], feedback=True)

    cells = {cell for path in out.rglob("*.csv") for row in rows_of(path) for cell in row}
    assert {"-2.79", "'=1+1", f"'{name}", "'=who"} <= cells
    assert all(re.fullmatch(r"[-+][\d.]+", cell) for cell in cells if cell[:1] in tuple("=+-@"))
    books = [openpyxl.load_workbook(path) for path in out.rglob("*.xlsx")]
    stored = {(c.value, c.data_type) for b in books for sheet in b for row in sheet for c in row}
    assert {(name, "s"), ("=1+1", "s"), (-2.79, "n")} <= stored
    assert not [value for value, kind in stored if kind == "f"]
    pages = list(tmp_path.rglob("*.html"))
    assert sorted(page.parent.name for page in pages) == ["feedback", "feedback", "results"]
    assert all("<script" not in (t := p.read_text("utf-8")) and "&lt;script" in t for p in pages)


def test_the_gradebook_has_the_marks_as_numbers_and_the_ids_as_text(tmp_path):
    room = Classroom(tmp_path)
    room.grade([{"student": "00417", **SLIP}])
    book = openpyxl.load_workbook(room.results / "gradebook.xlsx")
    assert list(book["Marks"].values)[1] == ("00417", "Student 17", 2.5, 2.5, 5, "review")
    assert book["Details"].max_row == 1 + 11


def test_a_canvas_export_comes_back_as_its_gradebook_imports_it(tmp_path):
    export = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (77),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,5.00,(read only)
"01, Student",9001,00417,s01@school.example,A,,
"02, Student",9002,,s02,A,,
"03, Student",9003,00419,s03,A,,
"Student, Test",9099,,0f3a9c1d2e4b5a6978877665544332211aabbccd,A,,
"""
    room = Classroom(tmp_path)
    roster, out = room.file("canvas.csv", export), tmp_path / "canvas"
    built = trendsheet.build(tmp_path / "exam.toml", out, roster=roster, format="none")
    assert built.students == ["00417", "s02", "00419"]
    # Without the right to see student numbers, a quiz export has only Canvas's own.
    trendsheet.grade(
        out, room.file("a.csv", "name,id,section_id,q1.slope\nx,9001,1,2.71\ny,9002,1,5")
    )
    assert rows_of(out / "results" / "canvas-grades.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Quiz 1"],
        ["Points Possible", "", "", "", "", "5"],
        ["01, Student", "9001", "00417", "s01@school.example", "", "1"],
        ["02, Student", "9002", "s02", "s02", "", "0"],
    ]
    # One student has no address, and Moodle would give their mark to the row above.
    assert list(read_csv(out / "results" / "moodle-grades.csv")[0]) == [
        "ID number",
        "Full name",
        "Quiz 1",
    ]


def test_moodles_file_has_only_students_who_were_marked(tmp_path):
    room = Classroom(tmp_path, 'decimal_mark = ","')
    room.grade([{"student": "00418", **SLIP}, {"student": "999", **RIGHT}])
    assert rows_of(room.results / "moodle-grades.csv") == [
        ["ID number", "Email address", "Full name", "Quiz 1"],
        ["00418", email("00418"), "Student 18", "2.5"],
    ]


def test_feedback_shows_the_answer_the_verdict_the_mistake_and_the_working(tmp_path):
    room, answers = (
        Classroom(tmp_path),
        [{"student": "00417", **SLIP}, {"student": "00418", **RIGHT}],
    )
    room.grade(answers, feedback=True)
    page = room.results / "feedback" / "00417.html"
    text = text_of(page)
    for words in (
        "-2.71 2.71 Wrong 0 / 1",
        "the sign is not",
        "12.6 12.57 Too few",
        "26 or 27",
        "7628 = 2.71",
    ):
        assert words in text
    assert "waiting for your instructor" in text
    assert not any(secret in text for secret in ("Student 18", "window", "Drawn from"))

    own = room.file("exam/results/feedback/index.html", "the instructor's own")
    room.grade(
        answers[:1],
        overrides=room.file("o.csv", "student,field,points,comment\n417,q1.forecast.2,1,Fine"),
    )
    assert sorted(page.parent.iterdir()) == [page, own]
    assert "Marked by hand 1 / 1" in text_of(page)
    assert "waiting" not in text_of(page)


def test_the_histogram_has_every_total_once():
    bars = histogram([Fraction(each) for each in ("0", "1.99", "2", "25", "24")], Fraction(25))
    assert [(b.low, b.high, b.students) for b in bars if b.students] == [
        (0, 2, 2),
        (2, 4, 1),
        (24, 25, 2),
    ]


def report_of(room, rows):
    entries = [
        Entry(
            "",
            row["student"],
            row.get("version", ""),
            [(f, Typed(t)) for f, t in row.items() if "." in f],
        )
        for row in rows
    ]
    assignment = read_assignment(room.out)
    return analysed(assignment, grade_entries(assignment, entries, [], Workers()))


def test_difficulty_discrimination_and_mistakes(tmp_path):
    sign = {"q1.slope": "-2.71"}
    changes = [{}, sign, sign | {"q1.trend": "", "q1.forecast.2": ""}, {"q1.forecast.2": ""}]
    rows = [{"student": id, **RIGHT, **change} for id, change in zip(IDS, changes, strict=False)]
    report = report_of(Classroom(tmp_path), rows)
    parts = {part.name: part for part in report.parts}
    assert (report.marked, report.absent, report.summary.mean) == (4, 1, Fraction(5 + 4 + 2 + 4, 4))
    assert (parts["q1.slope"].earned, parts["q1.trend"].blank) == (0.5, 0.25)
    expected = stats.pearsonr([1, 0, 0, 1], [4, 4, 2, 3]).statistic
    assert parts["q1.slope"].discrimination == pytest.approx(expected)
    assert parts["q1.intercept"].discrimination is None
    assert [(m.code, m.students, m.parts) for m in report.mistakes] == [("sign", 2, ["q1.slope"])]


def test_a_harder_version_is_named_and_equal_ones_are_not(tmp_path):
    room = Classroom(tmp_path, ids=4, questions=DRAWN)
    keys = key_answers(room.out)

    def rows(hard):
        for k in range(32):
            version = "ABCD"[k % 4]
            lost = ["q1.direction"] * (k // 4 % 2) + ["q1.slope", "q1.intercept"] * (
                version == hard
            )
            yield keys[version] | {"student": str(k), "version": version} | dict.fromkeys(lost, "")

    assert [group.finding for group in report_of(room, rows("C")).groups] == ["", "", "harder", ""]
    assert [group.finding for group in report_of(room, rows(None)).groups] == [""] * 4
    room.grade(list(rows("C")))
    assert "Version C 8 50% harder" in text_of(room.results / "report.html")
