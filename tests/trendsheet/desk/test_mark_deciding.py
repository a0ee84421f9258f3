"""Review, decisions and typed scripts, through the desk's forms."""

import re
from html import unescape

import pytest

import trendsheet
from tests.grader.decisions.course import DEADLINE, DRAWN, OPEN, RIGHT, SLIP, Course
from tests.marking_support import HEADER, Marker, table
from tests.support import read_csv
from tests.web_support import Class


def value_of(name, page):
    return unescape(re.search(rf'name="{name}" value="([^"]*)"', page)[1])


def test_a_row_that_fits_nobody_is_given_to_its_student_and_taken_back(seat):
    marker = Marker(seat, questions=DRAWN)
    right = ",".join(marker.course.right("1002").values())
    marker.drop({"a.csv": table(f"2001,{right},x", "3001,1,1,x", header=f"{HEADER},q1 notes")})
    assert marker.kinds() == ["file", "unknown", "unknown"]
    script = value_of("script", marker.page("review"))
    assert "Student 02" in seat.get(f"mark/sheet?script={script}").text
    assert seat.post("mark/script", script=script, student="Student").status_code == 422
    marker.post("script", script=script, student="student 02")
    for _ in range(2):
        marker.post("row", row=value_of("row", marker.page("review")))
    assert marker.totals() == {"1002": 2} and marker.kinds() == []
    assert seat.post("mark/row", row="gone").status_code == 409
    marker.post("undo", number="1", history="1")
    assert marker.totals() == {} and marker.kinds() == ["unknown"]


def test_the_command_line_says_whose_a_script_is_too(tmp_path):
    course = Course(tmp_path)
    rows = [("", RIGHT), ("", RIGHT), ("1001", SLIP), ("1001", RIGHT)]
    answers = course.file("a.csv", *rows)
    course.grade(answers)
    course.decide("1002", "script", "a.csv, row 3")
    course.decide("1003", "script", "a.csv, row 5")
    graded = course.grade(answers)
    assert [each.total for each in graded.students] == [1, 2, 2]
    assert [(item.kind, item.source) for item in graded.review] == [("unknown", "a.csv, row 2")]
    course.decide("1003", "script", "auto")
    assert [each.total for each in course.grade(answers).students] == [2, 2, 0]
    with pytest.raises(trendsheet.InputError, match="no single script"):
        course.decide("1002", "script", "b.csv")


def test_a_swap_is_listed_as_copying_and_settled_by_the_sheets(seat):
    questions = DRAWN * 2
    marker = Marker(seat, questions=questions.replace('"slope"', '"slope", "sum_y"'), students=2)
    key = read_csv(marker.course.out / "key.csv")
    own = {
        id: {r["field"]: r["answer"] for r in key if r["student"] == id} for id in ("1001", "1002")
    }
    marker.type("1001", own["1002"])
    marker.type("1002", own["1001"])
    assert marker.kinds() == ["copying", "copying"]
    for student, sheet in (("1001", "1002"), ("1002", "1001")):
        marker.post(f"decide?id={student}", what="total.sheet", value=sheet, queue="1")
    full = float(marker.course.table("marks")[0]["maximum"])
    assert marker.kinds() == [] and marker.totals() == {"1001": full, "1002": full}


def test_correcting_a_typed_script_is_no_second_attempt(seat):
    marker = Marker(seat, '[hand_in]\ncounts = "first"')
    marker.type("1002", {"q1.slope": "-2,5"})
    notes = marker.type("1001", SLIP).json["notes"]
    assert [notes[name]["verdict"] for name in SLIP] == ["correct", "wrong"]
    marker.post("override?id=1001", field="q1.slope", points="۰/۵")
    assert marker.totals() == {"1001": 1.5, "1002": 0}
    assert 'value="-2,5"' in marker.page("type/script?id=1002")
    marker.type("1002", {"q1.slope": ""})
    marker.type("1001", {"q1.slope": "2.79"})
    assert marker.kinds() == ["override"]
    marker.post("override?id=1001", field="q1.slope", remove="1")
    assert marker.totals() == {"1001": 2}
    attempts = marker.course.table("attempts")
    assert [row["source"] for row in attempts] == ["typed-scripts.csv, row 3"]
    assert marker.type("1001", {"q9.slope": "1"}).status_code == 409


def test_lettered_versions_need_no_roster(seat, tmp_path):
    marker = Marker(seat)
    marker.course.out.rename(tmp_path / "unused")
    marker.course.build(variants=2)
    assert "Give the letter" in marker.page("type/?find=77&version=Q")
    marker.type("77", RIGHT, "B")
    script = b"version = A\nq1.slope = 2.79"
    rows = table("88,Z,12.57,2.79", header="student,version,q1.intercept,q1.slope")
    marker.drop({"pile/99.txt": script, "a.csv": rows})
    marker.post(
        "script", script=value_of("script", marker.page("review")), student="88", version="b"
    )
    marker.post("override?id=55", field="total", points="0.5")
    assert marker.totals() == {"77": 2, "88": 2, "99": 1, "55": 0.5} and marker.kinds() == []
    assert "typed already, as version B" in marker.page("type/?find=077&version=A")
    assert marker.type("77", SLIP, "A").status_code == 409
    marker.post("type/version?id=77&code=A")
    assert marker.type("77", SLIP, "A").status_code == 200
    assert "1 of 2" in marker.page("student?id=77")


def test_a_typed_script_has_the_boxes_of_its_own_alternative(seat):
    alternative = '[[question.pool]]\nkind = "least_squares"\nask = ["{}"]\n'
    pool = f"[[question]]\n{alternative.format('slope')}{alternative.format('intercept')}"
    marker = Marker(seat, questions=pool, students=4)
    for row in read_csv(marker.course.out / "key.csv"):
        page = marker.page(f"type/?find={row['student']}")
        assert re.findall(r'data-field="([^"]+)"', page) == [row["field"]]


def test_homework_controls_stay_off_a_paper_exam_and_the_desk_off_a_homework(seat):
    marker = Marker(seat, DEADLINE, OPEN)
    paper = marker.page("student?id=1001")
    assert 'name="until"' in paper and 'id="link"' not in paper
    (seat.folder / ".desk.json").write_text('{"address": "127.0.0.1", "port": 8123}')
    assert "http://127.0.0.1:8123/homework/" in marker.page("student?id=1001")
    marker.type("1001", {"q1.open.1": "Because"})
    marker.page()
    site = Class(marker.course.out)
    client = site.instructor()
    for path in ("", "student?id=1001", "history", "sheet?id=1001", "?language=ar"):
        page = client.get(f"/instructor/{path}").text
        leads = re.findall(r'(?:href|action|data-sheet)="(/[^"]*)', page)
        assert leads and all(re.match("/(instructor/|static/|en/$|ar/$)", each) for each in leads)
    assert 'dir="rtl"' in client.get("/instructor/").text
    site.course.store.close()


def test_a_typed_script_follows_a_corrected_id_and_stays_with_its_sheet_after_a_retake(seat):
    marker = Marker(seat, questions=DRAWN)
    course = marker.course
    marker.type("1001", course.right("1001"))
    marker.type("1002", course.right("1002"))
    course.roster[0] |= {"id": "2001", "former id": "1001"}
    course.roster[1]["retake"] = "1"
    course.build()
    assert course.right("2001")["q1.slope"] in marker.page("type/script?id=2001")
    assert marker.totals() == {"2001": 2, "1002": 2}
    marker.type("1002", course.right("1002") | {"q1.slope": "999"})
    assert marker.totals() == {"2001": 2, "1002": 1} and marker.kinds() == []


def test_a_fault_of_the_class_holds_marks_back_until_it_is_seen_to(seat):
    marker = Marker(seat, students=6)
    page = marker.drop({"a.csv": table(*(f"100{k},12.57,2.97" for k in range(1, 7)))})
    assert "Held back" in page and marker.kinds() == ["class"]
    assert (
        "2.79" in seat.get(unescape(re.search('data-sheet="(.*?)"', marker.page("review"))[1])).text
    )
    page = marker.post("decide", what="q1.slope", word="ok", queue="1", at="0")
    assert marker.kinds() == [] and "Held back" not in marker.page()
    marker.post("undo", number=value_of("number", page), queue="1")
    assert marker.kinds() == ["class"]
