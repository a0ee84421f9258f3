"""Printing at the desk, and printing again."""

import io
import time
import zipfile

import pytest
from lxml import html
from pypdf import PdfReader

import trendsheet
from generator.assignment import read_assignment
from tests.web_support import DRAWN
from trendsheet.desk.jobs import Job

EXAM = f'# Mine\ntitle = "Test 1"\nseed = 987654321\n{DRAWN}'


@pytest.fixture
def ready(seat):
    (seat.folder / "exam.toml").write_text(EXAM)
    (seat.folder / "roster.csv").write_text("id,name\n01,Student 01\n02,Student 02\n")
    return seat


def printed(seat, **form):
    seat.post("print/", **form)
    assert seat.wait().state == "done"
    return html.fromstring(seat.get("print/").text)


def text_of(reply):
    return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(reply.data)).pages)


def test_a_class_is_printed_and_then_only_the_late_student(ready, tmp_path):
    printed(ready)
    sheets = text_of(ready.get("print/files/sheets.pdf"))
    assert "Student 01" in sheets and "Student 02" in sheets
    # The command line draws the same class from the same two files.
    files = ready.folder / "exam.toml", tmp_path / "apart"
    trendsheet.build(*files, roster=ready.folder / "roster.csv", format="none")
    assert read_assignment(files[1]) == read_assignment(ready.folder / "exam")

    with (ready.folder / "roster.csv").open("a") as roster:
        roster.write("03,Student 03\n")
    assert "New students: 03" in html.fromstring(ready.get("print/").text).text_content()
    (ids,) = printed(ready).xpath("//*[@id='fresh']//*[@name='ids']/@value")
    late = text_of(ready.post("print/some", template="sheet", ids=ids))
    assert "Student 03" in late and "Student 01" not in late
    archive = zipfile.ZipFile(io.BytesIO(ready.get("print/sheets.zip").data))
    assert archive.namelist() == ["01.pdf", "02.pdf", "03.pdf"]


def test_a_correction_is_listed_before_it_is_printed_and_another_question_is_refused(ready):
    printed(ready, online="1")
    (ready.folder / "exam.toml").write_text(EXAM + "points = { slope = 3 }\n")
    (waiting,) = html.fromstring(ready.get("print/").text).xpath("//*[@id='to-print']//li")
    assert "slope" in waiting.text_content()
    (ready.folder / "exam.toml").write_text(EXAM + DRAWN)
    page = html.fromstring(ready.get("print/").text)
    assert page.xpath("//*[@role='alert']") and not page.xpath("//*[@id='print']")

    ready.post("print/withdraw")
    printed(ready, online="1")
    assert len(read_assignment(ready.folder / "exam").exam.question) == 2
    (kept,) = (ready.folder / "earlier-prints").iterdir()
    assert len(read_assignment(kept).exam.question) == 1


def test_a_print_that_has_been_marked_cannot_be_discarded(ready):
    printed(ready, online="1")
    (ready.folder / "in.csv").write_text("student,q1.slope\n01,2\n")
    trendsheet.grade(ready.folder / "exam", ready.folder / "in.csv")
    assert ready.post("print/withdraw").status_code == 409
    assert (ready.folder / "exam" / "assignment.json").is_file()


def test_lettered_versions_can_grow_and_not_shrink(ready):
    ready.post("class/versions", count="٣")
    printed(ready, online="1")
    assert ready.post("class/versions", count="2").status_code == 422
    ready.post("class/versions", count="4")
    printed(ready, online="1")
    assert [each.id for each in read_assignment(ready.folder / "exam").students] == list("ABCD")


def test_a_print_that_is_stopped_issues_nothing_and_holds_no_lock(ready):
    rows = "".join(f"{k},Student {k}\n" for k in range(400))
    (ready.folder / "roster.csv").write_text(f"id,name\n{rows}")
    ready.post("print/")
    while not ready.get("job/").json["total"]:
        assert ready.desk.exam("-").is_busy
    assert ready.post("class/versions", count="2").status_code == 409
    ready.post("job/stop")
    assert ready.wait().state == "stopped"
    assert not (ready.folder / "exam" / "assignment.json").exists()
    assert "Stopped" in ready.get("print/").text
    ready.post("class/versions", count="2")
    printed(ready, online="1")


def test_an_exam_that_the_command_line_built_under_another_name_is_taken_over(ready, tmp_path):
    (ready.folder / "roster.csv").rename(tmp_path / "kept-elsewhere.csv")
    files = ready.folder / "exam.toml", ready.folder / "hw1"
    trendsheet.build(*files, roster=tmp_path / "kept-elsewhere.csv", format="html")
    assert "Student 02" in ready.get("class/").text
    assert "Student 02" in ready.get("print/files/sheets.html").text
    assert ready.get("print/files/assignment.json").status_code == 404
    assert ready.get("/").request.path == "/exams/-/mark/"


def test_a_copy_has_the_questions_the_comments_and_its_own_data_with_another_seed(ready):
    (ready.folder / "sales.csv").write_text("year,y\n2020,4\n2021,7\n2022,9\n")
    (ready.folder / "exam.toml").write_text(f'{EXAM}{DRAWN}data = "sales.csv"\n')
    assert ready.post("/exams/", name="إعادة 2", source="-").status_code == 200
    (ready.folder / "sales.csv").unlink()
    copy = ready.folder / "إعادة 2"
    trendsheet.build(copy / "exam.toml", copy / "exam", roster=copy / "roster.csv", format="none")
    exam = read_assignment(copy / "exam").exam
    assert (exam.title, exam.question[1].data) == ("Test 1", (4, 7, 9))
    assert exam.seed != 987654321
    assert (copy / "exam.toml").read_text().startswith("# Mine\n")
    assert ready.post("/exams/", name="إعادة 2").status_code == 422


def test_a_job_that_fails_says_so():
    job = Job("print", time.sleep)  # It takes no `progress`.
    job.wait(60)
    assert job.state == "crashed"


def test_a_print_without_its_exam_file_says_why_nothing_more_can_be_printed(ready):
    printed(ready, online="1")
    assert 'id="no-file"' not in ready.get("print/").text
    (ready.folder / "exam.toml").unlink()
    assert 'id="no-file"' in ready.get("print/").text
