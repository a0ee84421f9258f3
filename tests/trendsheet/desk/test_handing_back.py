"""Results, feedback, quizzes and homework, as the desk gives them out."""

import csv
import io
import re
import socket
import zipfile
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest
import zxingcpp
from lxml import etree, html
from PIL import Image

import trendsheet
from tests.desk_support import serious_faults
from tests.web_support import LINE, RIGHT, form_token

fetch = build_opener(ProxyHandler({})).open


@pytest.fixture
def issued(seat):
    exam, roster = seat.folder / "exam.toml", seat.folder / "roster.csv"
    exam.write_text(f'title = "Test <1>"\nseed = 987654321\n{LINE}')
    roster.write_text("id,name\n01,Student 01\n02,Student 02\n")
    trendsheet.build(exam, seat.folder / "exam", roster=roster, format="none")
    return seat


@pytest.fixture
def answered(issued):
    (issued.folder / "answers").mkdir()
    rows = f"student,{','.join(RIGHT)}\n01,{','.join(RIGHT.values())}\n02,12.57,9,1\n"
    (issued.folder / "answers" / "pile.csv").write_text(rows)
    return issued


def refreshed(seat, **form):
    seat.post("hand-back/refresh", **form)
    assert seat.wait().state == "done"


def rows_of(reply):
    return list(csv.DictReader(io.StringIO(reply.data.decode("utf-8-sig"))))


def totals(seat):
    return {r["student"]: r["total"] for r in rows_of(seat.get("hand-back/results/marks.csv"))}


def started(seat):
    """On a port that was free a moment ago. Returns the students' links."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    seat.post("hand-back/homework/start", address="127.0.0.1", port=str(port))
    return {r["student"]: r["link"] for r in rows_of(seat.get("hand-back/homework/links.csv"))}


def test_no_result_is_given_out_once_a_mark_has_changed(answered):
    refreshed(answered)
    assert totals(answered) == {"01": "3", "02": "1"}
    trendsheet.decide(answered.folder / "exam", "02", "q1.slope", 0.5)
    for name in ("marks.csv", "gradebook.xlsx", "moodle-grades.csv", "report.html"):
        assert answered.get(f"hand-back/results/{name}").request.path.endswith("/hand-back/")
    assert "data-at-once" in answered.get("hand-back/").text
    refreshed(answered)
    assert totals(answered) == {"01": "3", "02": "1.5"}


def test_feedback_comes_as_files_and_as_one_page_to_print(answered):
    refreshed(answered, feedback="1")
    archive = zipfile.ZipFile(io.BytesIO(answered.get("hand-back/feedback.zip").data))
    assert archive.namelist() == ["01.html", "02.html"]
    assert b"Student 02" not in archive.read("01.html")
    whole = html.fromstring(answered.get("hand-back/feedback.html").text)
    assert [re.findall(r"Student \d+", each.text_content()) for each in whole.body] == [
        ["Student 01"],
        ["Student 02"],
    ]


def test_a_quiz_for_moodle(issued):
    assert issued.get("hand-back/quiz").status_code == 404
    issued.post("hand-back/quiz", to="moodle")
    issued.wait()
    assert 'data-file="quiz"' in issued.get("hand-back/").text
    assert etree.fromstring(issued.get("hand-back/quiz").data).xpath("question[@type='cloze']")


def test_homework_is_handed_in_by_the_link_and_never_leads_to_the_desk(issued):
    links = started(issued)
    page = fetch(links["02"]).read().decode()
    assert f":{issued.desk.port}" not in page and issued.desk.secret not in page
    site = links["02"].partition("/homework/")[0]
    for path in ("/exams/", "/exams/-/print/", f"/enter/{issued.desk.secret}", "/instructor/"):
        with pytest.raises(HTTPError, match=r"40[34]"):
            fetch(site + path)
    fetch(links["02"], urlencode({**RIGHT, "csrf": form_token(page)}).encode())

    issued.post("hand-back/homework/stop")
    with pytest.raises(URLError):
        fetch(links["02"])
    refreshed(issued)
    assert totals(issued)["02"] == "3"
    issued.post("hand-back/homework/start", address="127.0.0.1", port=site.rpartition(":")[2])
    assert "Student 02" in fetch(links["02"]).read().decode()


def test_a_port_that_is_taken_is_reported(issued):
    reply = issued.post("hand-back/homework/start", address="127.0.0.1", port=issued.desk.port)
    assert "cannot listen" in reply.text
    assert issued.get("hand-back/homework/slips").status_code == 404


def test_each_slip_has_its_own_students_link_as_a_qr_code(issued, new_page):
    links, page = started(issued), issued.enter(new_page, device_scale_factor=2)
    page.goto(issued.address("hand-back/homework/slips"))
    for student, slip in zip(links, page.locator(".slip").all(), strict=True):
        (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(slip.screenshot())))
        assert code.text == links[student]
        assert f"Student {student}" in slip.inner_text()
    assert serious_faults(page) == []


@pytest.mark.parametrize(
    ("file", "more"), [("exam.toml", "\n[marking]\nout_of = 20\n"), ("roster.csv", "03,Student 03")]
)
def test_changes_that_are_not_printed_are_said_to_be_not_in_force(issued, file, more):
    def notices():
        pages = ("mark/", "hand-back/", "hand-back/homework/")
        return ['id="unprinted"' in issued.get(page).text for page in pages]

    assert notices() == [False] * 3
    path = issued.folder / file
    path.write_text(path.read_text() + more)
    assert notices() == [True] * 3
    issued.post("print/", online="1")
    assert issued.wait().state == "done"
    assert notices() == [False] * 3


def test_marking_does_not_follow_the_note_out_of_the_folder(answered, tmp_path):
    text = (answered.folder / "exam.toml").read_text()
    (tmp_path / "elsewhere.toml").write_text(text.replace("Test <1>", "Another title"))
    (answered.folder / "exam" / ".exam-file").write_text("../../elsewhere.toml")
    refreshed(answered)
    assert "elsewhere.toml" not in answered.get("hand-back/").text
