"""Class lists as instructors have them, and the roster that the command line then reads."""

import io

import pytest
from lxml import html
from openpyxl import Workbook

import trendsheet
from generator.assignment import read_assignment
from generator.roster import read_roster
from tests.desk_support import form_values
from tests.web_support import DRAWN

TWO = [("01", "Student 01"), ("02", "Student 02")]
WITH_IDS = [("0417", "Student 01"), ("0522", "Student 02")]
PASTED = {
    "names alone": ("Student 01\r\nStudent 02\r\n", TWO),
    "a heading and blank lines": ("Name\n\nStudent 01\n\nStudent 02", TWO),
    "the heading Student": ("Student\nStudent 01\nStudent 02", TWO),
    "a numbered list": ("1. Student 01\n2) Student 02", TWO),
    "bullets": ("• Student 01\n• Student 02", TWO),
    "one line": ("Student 01; Student 02", TWO),
    "surname first": (
        "One, Pupil\nTwo, Pupil",
        [("01", "One, Pupil"), ("02", "Two, Pupil")],
    ),
    "two columns": ("0417\tStudent 01\n0522\tStudent 02", WITH_IDS),
    "the id last": ("Student 01\t0417\nStudent 02\t0522", WITH_IDS),
    "commas": ("0417, Student 01\n0522, Student 02", WITH_IDS),
    "spaces": ("0417 Student 01\n0522 Student 02", WITH_IDS),
    "a dash": ("0417 - Student 01\n0522 - Student 02", WITH_IDS),
    "brackets": ("Student 01 (0417)\nStudent 02 (0522)", WITH_IDS),
    "row numbers too": ("1\t0417\tStudent 01\n2\t0522\tStudent 02", WITH_IDS),
    "an unknown heading": ("N°\tCNE\tNom\n1\t0417\tStudent 01\n2\t0522\tStudent 02", WITH_IDS),
    "a section that repeats": ("0417\tStudent 01\tDay\n0522\tStudent 02\tDay", WITH_IDS),
    "Arabic": (
        "كشف الطلبة\nم\tالرقم الجامعي\tاسم الطالب\n1\t٤١٧\tالطالب 01\n2\t٥٢٢\tالطالب 02",
        [("٤١٧", "الطالب 01"), ("٥٢٢", "الطالب 02")],
    ),
    "Persian names in two columns": (
        "ردیف\tنام\tنام خانوادگی\n۱\tنفر\tیک\n۲\tنفر\tدو",
        [("۱", "نفر یک"), ("۲", "نفر دو")],
    ),
    "from a message": (
        "Student 01 <s1@example.edu>; Student 02 <s2@example.edu>",
        [("s1@example.edu", "Student 01"), ("s2@example.edu", "Student 02")],
    ),
    "row numbers and spaces": ("1 0417 Student 01\n2 0522 Student 02", WITH_IDS),
    "marks": ("Name\tMidterm\nStudent 01\t12.5\nStudent 02\t9", TWO),
    "dates of birth": ("Student 01\t01/02/2004\nStudent 02\t2004-03-05", TWO),
    "a remark like a heading": ("0417\tStudent 01\t\n0522\tStudent 02\tno email", WITH_IDS),
    "a remark that outranks the header": (
        "CNE\tNom\tRemarque\n0417\tStudent 01\t\n0522\tStudent 02\tmatricule à vérifier",
        WITH_IDS,
    ),
    "a nickname": ('Student 01\nStudent "02"', [TWO[0], ("02", 'Student "02"')]),
    "namesakes": ("Student 01\nStudent 02\nStudent 01", [*TWO, ("03", "Student 01")]),
}


def roster(seat):
    return read_roster(seat.folder / "roster.csv", lambda warning: None)


def pairs(seat):
    return [(each.id, each.name) for each in roster(seat)]


def give(seat, way="replace", roles=None, **sent):
    form = form_values(seat.post("class/read", **sent).text)
    return seat.post("class/use", **{**form, "role": roles or form["role"], "way": way})


def issue(seat):
    (seat.folder / "exam.toml").write_text(f"seed = 7\n{DRAWN}")
    paths = seat.folder / "exam.toml", seat.folder / "exam"
    trendsheet.build(*paths, roster=seat.folder / "roster.csv", format="none")
    return {each.id: each.variant for each in read_assignment(paths[1]).students}


@pytest.mark.parametrize("case", PASTED)
def test_pasted_text_becomes_a_roster(seat, case):
    text, expected = PASTED[case]
    give(seat, names=text)
    assert pairs(seat) == expected


def test_nothing_is_stored_before_the_instructor_has_seen_it(seat):
    shown = html.fromstring(seat.post("class/read", names="0417\tStudent 01").text)
    assert shown.xpath("//*[@id='students']//td/bdi/text()") == ["0417", "Student 01"]
    assert list(seat.folder.iterdir()) == []


def test_names_stay_text_in_the_page_and_the_file(seat):
    page = give(seat, names="id\tname\n1\t=HYPERLINK(1)\n2\t<script>alert(1)</script>").text
    assert "<script>alert" not in page
    assert "1,'=HYPERLINK(1)" in (seat.folder / "roster.csv").read_text("utf-8-sig")
    assert pairs(seat) == [("1", "=HYPERLINK(1)"), ("2", "<script>alert(1)</script>")]


def test_a_column_can_be_said_to_hold_something_else(seat):
    give(seat, names="A\t0417\tStudent 01\nB\t0522\tStudent 02", roles=["section", "id", "name"])
    assert [(each.id, each.section) for each in roster(seat)] == [("0417", "A"), ("0522", "B")]


def test_a_workbook_with_a_title_above_its_header(seat):
    book, content = Workbook(), io.BytesIO()
    for row in (["Statistics II"], [], ["Prénom", "Nom", "Matricule"], ["Student", "01", "0417"]):
        book.active.append(row)
    book.save(content)
    give(seat, files=(io.BytesIO(content.getvalue()), "../liste.xlsx"))
    assert pairs(seat) == [("0417", "Student 01")]


def test_a_canvas_gradebook_keeps_both_numbers(seat):
    export = (
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (1)\n"
        "    Points Possible,,,,,10\n"
        '"01, Student",9001,0417,s1@example.edu,Day,\n'
    )
    give(seat, files=(io.BytesIO(export.encode()), "grades.csv"))
    (student,) = roster(seat)
    assert (student.id, student.canvas_id, student.email) == ("0417", "9001", "s1@example.edu")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"id,name\n1,Student 01\n1,Student 02", "also on row 2"),
        (b"id,name\n4.41E+11,Student 01", "a spreadsheet has turned the id"),
        (b"\x89PNG\r\n" + bytes(range(256)) * 4 + b"\0" * 300, 'role="alert"'),
        (b"", "lists no students"),
        (b"Student\n" * 5001, "more than"),
    ],
    ids=["twice", "rounded", "picture", "empty", "huge"],
)
def test_a_faulty_list_is_explained_and_changes_nothing(seat, content, said):
    give(seat, names="Student 01\nStudent 02")
    reply = seat.post("class/read", files=(io.BytesIO(content), "list.csv"))
    assert reply.status_code == 422
    assert said in reply.text
    assert 'id="use"' not in reply.text
    assert pairs(seat) == TWO


def test_names_pasted_again_in_another_order_keep_their_sheets(seat):
    give(seat, names="Student 01\nStudent 02\nStudent 03")
    issue(seat)
    give(seat, names="Student 04\nStudent 02\nStudent 01")
    assert pairs(seat) == [("04", "Student 04"), *reversed(TWO)]


def test_adding_keeps_the_others_and_the_instructors_own_columns(seat):
    (seat.folder / "roster.csv").write_text("id,name,seat\n0417,Student 01,B12\n")
    give(seat, "add", names="0522\tStudent 02")
    assert pairs(seat) == WITH_IDS
    assert "0417,Student 01,B12" in (seat.folder / "roster.csv").read_text("utf-8-sig")


def test_the_last_change_can_be_undone(seat):
    give(seat, names="Student 01\nStudent 02")
    seat.post("class/student?id=01", remove="1")
    assert pairs(seat) == TWO[1:]
    seat.post("class/back")
    assert pairs(seat) == TWO


def test_an_id_that_is_corrected_twice_keeps_its_sheet(seat):
    give(seat, names="Student 01\nStudent 02")
    before = issue(seat)
    seat.post("class/student?id=01", id="9999", name="Student 01")
    seat.post("class/student?id=9999", id="4417", name="Student 01")
    assert issue(seat) == {"4417": before["01"], "02": before["02"]}
    seat.post("class/student?id=4417", id="5000", name="Student 01")
    assert issue(seat) == {"5000": before["01"], "02": before["02"]}


def test_exchanged_ids_are_put_right_once_the_instructor_says_so(seat):
    give(seat, names="Student 01\nStudent 02")
    before = issue(seat)
    assert seat.post("class/student?id=01", id="02", name="Student 01").status_code == 422
    assert pairs(seat) == TWO
    seat.post("class/student?id=01", id="02", name="Student 01", exchange="on")
    assert issue(seat) == {"02": before["01"], "01": before["02"]}


def test_each_retake_gives_one_new_sheet_and_can_be_called_off(seat):
    give(seat, names="Student 01\nStudent 02")
    sheets = [issue(seat)]
    for ticks in ([True, False], [True], [False], [True, True]):
        for tick in ticks:
            box = {"retake": "on"} if tick else {}
            seat.post("class/student?id=01", id="01", name="Student 01", **box)
        sheets.append(issue(seat))
    codes = [each["01"] for each in sheets]
    assert [codes.index(code) for code in codes] == [0, 0, 2, 2, 4]
    assert len({each["02"] for each in sheets}) == 1


def test_a_damaged_roster_is_reported_and_can_be_replaced(seat):
    (seat.folder / "roster.csv").write_text("id,name\n1,Student 01\n1,Student 02\n")
    assert "also on row 2" in seat.get("class/").text
    give(seat, names="Student 01\nStudent 02")
    assert pairs(seat) == TWO


@pytest.mark.parametrize("way", ["add", "replace"])
def test_ids_that_come_after_the_names_keep_the_sheets(seat, way):
    give(seat, names="Student 01\nStudent 02")
    sheets = issue(seat)
    give(seat, way, names="0522\tStudent 02\n0417\tStudent 01")
    assert sorted(pairs(seat)) == WITH_IDS
    assert issue(seat) == {"0417": sheets["01"], "0522": sheets["02"]}


def test_one_namesake_is_another_student_unless_the_instructor_says_otherwise(seat):
    give(seat, names="Student 01\nStudent 02")
    form = form_values(seat.post("class/read", names="0417\tStudent 01").text)
    seat.post("class/use", **form, way="add")
    assert pairs(seat) == [*TWO, WITH_IDS[0]]
    seat.post("class/back")
    seat.post("class/use", **{**form, "same": "1"}, way="add")
    assert pairs(seat) == [WITH_IDS[0], TWO[1]]
