import openpyxl
import pytest

import trendsheet
from generator.roster import Student, read_roster
from tests.grader.classroom import Classroom, as_xlsx

ADDRESS = "s01@mail.example"
FIRST = Student("00417", "Student 01", ADDRESS)


@pytest.mark.parametrize(
    ("content", "student"),
    [
        (f"Name,ID,E-mail\nStudent 01,'00417,{ADDRESS}", FIRST),
        (f'Class list\n\nStudent;Student number;Email\nStudent 01;="00417";{ADDRESS}', FIRST),
        (
            f"First name,Surname,ID number,Email address,Groups\nStudent,01,00417,{ADDRESS},A",
            Student("00417", "Student 01", ADDRESS, section="A"),
        ),
        (
            f"Prénom;Nom;Numéro d’identification;Courriel\nStudent;01;00417;{ADDRESS}".encode(
                "cp1252"
            ),
            FIRST,
        ),
        (
            f"الاسم الأول,الاسم الأخير,رقم المُعرَّف,البريد الإلكتروني\nStudent,01,00417,{ADDRESS}",
            FIRST,
        ),
        (
            f"نام\tنام خانوادگی\tشماره دانشجویی\tایمیل\nStudent\t01\t00417\t{ADDRESS}".encode(
                "utf-16"
            ),
            FIRST,
        ),
        (
            as_xlsx(
                [["Group A"], ["id", "name", "email"], [417, "Student 01", ADDRESS]],
                {"A3": "00000"},
            ),
            FIRST,
        ),
        (
            f"First name,Last name,Email address\nStudent,01,{ADDRESS}",
            Student(ADDRESS, "Student 01", ADDRESS),
        ),
        ("id,name\n1,طالب أول".encode("cp1256"), Student("1", "طالب أول")),
        (
            "LastName,FirstName,ID,SIS Login ID,Section\n01,Student,90,s01,A",
            Student("s01", "Student 01", None, "90", section="A"),
        ),
    ],
    ids=range(10),
)
def test_rosters_as_they_are_exported(tmp_path, content, student):
    (tmp_path / "roster").write_bytes(content.encode() if isinstance(content, str) else content)
    assert read_roster(tmp_path / "roster", print) == [student]


@pytest.mark.parametrize(
    ("headings", "yes"),
    [
        ("Group,Former student ID,Retake", "Yes"),
        ("Groupes,Ancien matricule,Rattrapage", "oui"),
        ("المجموعات,الرقم الجامعي السابق,إعادة", "نعم"),
        ("گروه‌ها,شماره دانشجویی قبلی,آزمون مجدد", "۱"),
    ],
)
def test_section_former_id_and_retake_in_each_language(tmp_path, headings, yes):
    (tmp_path / "roster").write_text(f"id,name,{headings}\n1234,Student 01,A,1243,{yes}", "utf-8")
    expected = Student("1234", "Student 01", section="A", former_id="1243", retake=1)
    assert read_roster(tmp_path / "roster", print) == [expected]


def test_a_retake_column_that_means_something_else_stops_nothing(tmp_path):
    (tmp_path / "roster").write_text("id,name,retake\n1,a,no\n2,b,June\n3,c,2026\n4,d,12.5")
    warnings = []
    assert {each.retake for each in read_roster(tmp_path / "roster", warnings.append)} == {0}
    assert "row 3: 'June' gives no retake, like 2 more" in warnings[0]


def test_a_former_id_that_is_the_only_id_is_the_id(tmp_path):
    (tmp_path / "roster").write_text("previous student id,name\n7,Student 01")
    assert read_roster(tmp_path / "roster", print) == [Student("7", "Student 01")]


def test_an_id_that_a_spreadsheet_rounded_is_refused(tmp_path):
    (tmp_path / "roster.csv").write_text("id,name\n2.02501E+11,Student 01")
    with pytest.raises(trendsheet.InputError, match=r"row 2.*Format the column as text"):
        read_roster(tmp_path / "roster.csv", print)


def test_the_workbook_for_typing_is_text_and_survives_a_rebuild_once_typed_into(tmp_path):
    room = Classroom(tmp_path)
    path = room.out / "answers-template.xlsx"
    book = openpyxl.load_workbook(path)
    assert (book.active["A2"].value, book.active.column_dimensions["C"].number_format) == (
        "00417",
        "@",
    )
    book.active["C2"] = "12.57"
    book.save(path)
    assert "has answers typed into it" in room.build("").warnings[-1]
    assert room.totals(path) == {"00417": 1}
