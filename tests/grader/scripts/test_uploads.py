"""The zips of assignments that Moodle and Canvas give. The line is 12.57 + 2.79t."""

import zipfile

import pytest

import trendsheet
from tests.lms_support import SALES, built

LINE = {**SALES, "ask": ["intercept", "slope"]}
RIGHT = "q1.intercept = 12.57\nq1.slope = 2.79"
PLAIN = "id,name\n7001,Student One\n5001,Student Two\n7003,Student O'Three\n7004,طالب ٤\n"
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section
"One, Student",5001,7001,s01,A
"Two, Student",5002,5001,s02,A
"Three, Student",3,7003,s03,A
"""


class Course:
    def __init__(self, folder, roster, **settings):
        (folder / "roster.csv").write_text(roster, encoding="utf-8")
        self.folder = built(folder, LINE, roster=folder / "roster.csv", **settings)

    def grade(self, files):
        with zipfile.ZipFile(self.folder.parent / "uploads.zip", "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        self.result = trendsheet.grade(self.folder, self.folder.parent / "uploads.zip")
        present = (each for each in self.result.students if each.status != "absent")
        return {each.student: (each.total, each.status) for each in present}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("plain"), PLAIN)


@pytest.fixture(scope="module")
def canvas(tmp_path_factory):
    return Course(tmp_path_factory.mktemp("canvas"), CANVAS)


def page(body):
    return f'<!DOCTYPE html><html><head><meta charset="UTF-8"></head><body>{body}</body></html>'


@pytest.mark.parametrize("joint", ["_", "/", "_/"])
@pytest.mark.parametrize(
    ("start", "student"),
    [
        ("Student One_4", "7001"),
        ("One Student_5001", "7001"),
        ("Student OThree_7001", "7003"),
        ("طالب ٤_9", "7004"),
        ("all/Student Two_2", "5001"),
    ],
)
def test_moodle_names_the_student_and_its_own_number_is_no_id(plain, start, student, joint):
    name = f"{start}_assignsubmission_file{joint}my_answers.txt"
    assert plain.grade({name: RIGHT}) == {student: (2, "marked")}


def test_anonymous_marking_in_moodle(plain):
    start = "Participant_5001_assignsubmission_file_"
    assert plain.grade({f"{start}a.txt": RIGHT}) == {}
    assert [item.kind for item in plain.result.review] == ["unknown"]
    assert plain.grade({f"{start}7001.txt": RIGHT}) == {"7001": (2, "marked")}


@pytest.mark.parametrize(("name", "first"), [("5001.txt", ""), ("a.txt", "student = 5001\n")])
def test_an_upload_that_names_somebody_else(plain, name, first):
    marks = plain.grade({f"Student One_4_assignsubmission_file/{name}": first + RIGHT})
    assert [status for _, status in marks.values()] == ["review"]


def test_namesakes_are_told_apart_only_by_an_id(tmp_path):
    course = Course(tmp_path, "id,name\n7001,Student 01\n7002,Student 01\n")
    start = "Student 01_4_assignsubmission_file_"
    assert course.grade({f"{start}a.txt": RIGHT}) == dict.fromkeys(["7001", "7002"], (0, "review"))
    assert course.grade({f"{start}7002.txt": RIGHT}) == {"7002": (2, "marked")}


@pytest.mark.parametrize("name", ["onlinetext.html", "texteenligne.html", "نص في وضع متصل"])
@pytest.mark.parametrize(
    "body",
    [
        "<p>q1.intercept = 12.57</p><p>q1.slope = 2.79</p>",
        '<p dir="ltr">q1.intercept&nbsp;= <b>12.</b>57<br>\nq1.slope =\n2.79<br></p>',
        "<ol>\n<li><p>q1.intercept: 12.57</li>\n<li>q1.slope: 2.79</ol><p>&nbsp;</p><p>Thanks</p>",
        "<pre>q1.intercept = 12.57\r\nq1.slope = 2.79</pre><style>p {margin: 0}</style>",
        "q1.intercept = 1.257 × 10<sup>1</sup><div>q1.slope = &#1634;٫٧٩</div><!-- 3 -->",
        "<table><tr><td>q1.intercept =<td>12.57<tr><td>q1.slope =<td>2.79</table>",
    ],
)
def test_online_text(plain, name, body):
    files = {f"Student One_4_assignsubmission_onlinetext/{name}": page(body)}
    assert plain.grade(files) == {"7001": (2, "marked")}


@pytest.mark.parametrize(
    ("body", "total", "words"),
    [
        ('<p>q1.slope = 2.79</p><p><img src="a.png"></p>', 1, "picture"),
        ('<img src="a.png">', 0, "picture"),
        ("<p><s>q1.slope = 2.79</s></p>", 1, "struck out"),
        ("<p>The slope is 2.79</p>", 0, "The slope is 2.79"),
    ],
)
def test_online_text_that_needs_an_eye(plain, body, total, words):
    files = {"Student One_4_assignsubmission_onlinetext_onlinetext.html": page(body)}
    assert plain.grade(files) == {"7001": (total, "review")}
    assert words in plain.result.review[0].reason


def test_an_editor_that_was_left_empty(plain):
    files = {
        "Student One_4_assignsubmission_onlinetext/onlinetext.html": page(""),
        "Student One_4_assignsubmission_file/a.txt": RIGHT,
        "Student Two_5_assignsubmission_onlinetext/onlinetext.html": page("<p><br></p>"),
    }
    assert plain.grade(files) == {"7001": (2, "marked"), "5001": (0, "marked")}


@pytest.mark.parametrize(
    "name",
    [
        "onestudent_5001_880001_answers.txt",
        "onestudent_LATE_5001_880001_answers-1.txt",
        "onestudent_5001_7003_hw_1_2_final.txt",
        "submissions/formername_5001_880001_answers.txt",
        "one_student5001_question_12_7003_answers.txt",
        "hw_7001_2_final.txt",
    ],
)
def test_canvas_names_the_student_by_its_own_id(canvas, name):
    assert canvas.grade({name: RIGHT}) == {"7001": (2, "marked")}


def test_a_text_entry_in_canvas(canvas):
    head = "Homework 1: Student One"
    html = f"<html><head><title>{head}</title></head><body><h1>{head}</h1><div>q1.slope = 2.79"
    assert canvas.grade({"onestudent_5001_text.html": html}) == {"7001": (1, "marked")}


def test_canvas_ids_that_the_roster_lacks_are_never_student_ids(plain, canvas):
    assert plain.grade({"onestudent_5001_880001_a.txt": RIGHT}) == {"7001": (2, "marked")}
    for course in (plain, canvas):
        assert course.grade({"ninestudent_7003_880001_a.txt": RIGHT}) == {}
        assert [item.kind for item in course.result.review] == ["unknown"]


def test_a_students_own_name_for_a_file_that_looks_like_canvass(canvas):
    assert canvas.grade({"hw_3_7001_final.txt": RIGHT}) == {"7003": (2, "review")}


def test_work_that_canvas_calls_late_is_not_passed_as_on_time(tmp_path):
    course = Course(tmp_path, CANVAS, hand_in={"deadline": "2027-03-04T12:00:00Z"})
    files = {"onestudent_LATE_5001_880001_a.txt": RIGHT, "twostudent_5002_880002_a.txt": RIGHT}
    assert course.grade(files) == {"7001": (2, "review"), "5001": (2, "marked")}
