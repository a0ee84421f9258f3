"""An exam at the desk whose answers are known without the product: see decisions/course.py."""

import io
import re
import shutil
from html import unescape

import trendsheet
from tests.grader.decisions.course import Course
from tests.support import read_csv
from trendsheet.desk.running import ROOT_EXAM

HEADER = "student,q1.intercept,q1.slope"


def table(*rows, header=HEADER):
    return "\n".join([header, *rows]).encode()


class Marker:
    """An instructor at the Mark step of a printed exam."""

    def __init__(self, seat, *settings, **named):
        self.seat, self.course = seat, Course(seat.folder, *settings, **named)
        self.answers = seat.folder / "answers"

    @property
    def opened(self):
        return self.seat.desk.exam(ROOT_EXAM)

    def post(self, path, **form):
        """Returns the page that the browser ends on, once any marking is over."""
        reply = self.seat.post(f"mark/{path}", **form)
        assert reply.status_code == 200, reply.text
        return reply.text + self.page() if self.opened.is_busy else reply.text

    def page(self, path=""):
        self.seat.get(f"mark/{path}")
        assert self.opened.job is None or self.seat.wait().state == "done", self.opened.job.error
        return self.seat.get(f"mark/{path}").text

    def drop(self, files):
        return self.post("files/", files=[(io.BytesIO(data), name) for name, data in files.items()])

    def type(self, student, answers, sheet=None):
        sheet = sheet or self.opened.gradebook().course.sheets.records[student].variant
        address = f"mark/type/answers?id={student}&code={sheet}"
        return self.seat.post(address, json={"shown": sheet, "answers": answers})

    def totals(self):
        """As the screen has them, once they are known to be what the command line writes."""
        row = r'data-student="([^"]*)".*?<td data-total>([^<]*)'
        shown = {unescape(id): t for id, t in re.findall(row, self.page(), re.DOTALL) if t}
        written = self.by_command("marks")
        assert shown == {r["student"]: r["total"] for r in written if r["status"] != "absent"}
        return {student: float(total) for student, total in shown.items()}

    def kinds(self):
        """The same for the rows of review."""
        self.page()
        shown = sorted(re.findall(r'data-row="(\w+)"', self.page("review")))
        assert shown == sorted(row["kind"] for row in self.by_command("review"))
        return shown

    def by_command(self, name):
        """On a copy, so that the desk's own run stays the last."""
        copy = self.seat.folder.with_name("copy")
        shutil.rmtree(copy, ignore_errors=True)
        shutil.copytree(self.seat.folder, copy)
        graded = trendsheet.grade(copy / "exam", copy / "answers")
        return read_csv(graded.folder / f"{name}.csv")
