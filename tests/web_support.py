"""A homework to serve, and a real server to reach it through."""

import os
import re
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from pathlib import Path

import trendsheet
from grader.homework.course import Course
from tests.support import COMMAND, read_csv, write_csv
from trendsheet.web.app import create_app

# With t = -3 ... 3: a = 88 / 7 = 12.57, b = 78 / 28 = 2.79, and at t = 4 the forecast is 23.73.
LINE = """
[[question]]
kind = "least_squares"
data = [4, 7, 9, 14, 15, 19, 20]
ask = ["intercept", "slope", "forecast"]
"""
RIGHT = {"q1.intercept": "12.57", "q1.slope": "2.79", "q1.forecast.1": "23.73"}
DRAWN = '[[question]]\nkind = "least_squares"\n'
DUE = datetime(2027, 1, 14, 6, 30, tzinfo=UTC)
DEADLINE = '[hand_in]\ntimezone = "Asia/Tehran"\ndeadline = 2027-01-14 10:00:00\n'
HOUR = timedelta(hours=1)


def build_homework(folder, settings="", questions=LINE, students=3, seed=987654321):
    exam = folder / "exam.toml"
    exam.write_text(f'title = "Homework 1"\nseed = {seed}\n{settings}\n{questions}', "utf-8")
    ids = [f"{number:02d}" for number in range(1, students + 1)]
    rows = [{"id": id, "name": f"Student {id}", "email": f"s{id}@example.edu"} for id in ids]
    roster = write_csv(folder / "roster.csv", rows)
    trendsheet.build(exam, folder / "out", roster=roster, format="none")
    return folder / "out"


def line_through(y):
    """The intercept and slope of an odd series with time centred, apart from the product."""
    times = range(-(len(y) // 2), len(y) // 2 + 1)
    products = sum(t * value for t, value in zip(times, y, strict=True))
    return Fraction(sum(y), len(y)), Fraction(products, sum(t * t for t in times))


def form_token(html):
    return re.search(r'name="csrf" value="(\w+)"', html)[1]


class Class:
    """A served homework with a clock that the test turns."""

    def __init__(self, folder):
        self.folder, self.now = folder, DUE - HOUR
        self.course = Course(folder, lambda: self.now)
        self.app = create_app(self.course)
        self.client = self.app.test_client()

    def link(self, student="01"):
        return f"/homework/{self.course.store.tokens()[student]}"

    def page(self, student="01"):
        return self.client.get(self.link(student)).text

    def hand_in(self, answers, student="01", action="submit"):
        form = {**answers, "csrf": form_token(self.page(student)), "action": action}
        return self.client.post(self.link(student), data=form)

    def save(self, answers, student="01"):
        body = {"csrf": form_token(self.page(student)), "answers": answers}
        return self.client.post(f"{self.link(student)}/draft", json=body)

    def attempts(self, student="01"):
        return [each.answers for each in self.course.store.account(student).attempts]

    def shows(self, student="01"):
        """Whether the student can see their marks, and their key."""
        key = self.client.get(f"{self.link(student)}/solutions")
        return 'id="marks"' in self.page(student), key.status_code == 200

    def instructor(self):
        client = self.app.test_client()
        client.get(f"/instructor/enter/{self.course.store.secret('instructor_secret')}")
        return client

    def order(self, path, **form):
        client = self.instructor()
        csrf = form_token(client.get("/instructor/").text)
        return client.post(f"/instructor/{path}", data={**form, "csrf": csrf})

    def totals(self, *files):
        return {each.student: each.total for each in trendsheet.grade(self.folder, files).students}


@dataclass
class Running:
    process: subprocess.Popen
    url: str
    instructor: str
    links: dict


@contextmanager
def running(folder=None, *options):
    command = [*COMMAND, "serve", *([str(folder)] if folder else []), "--port", "0", *options]
    environment = os.environ | {"PYTHONUTF8": "1"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            said = "".join(_until_ready(process.stdout))
            addresses = re.findall(r"https?://\S+", said)
            rows = read_csv(Path(folder) / "homework-links.csv") if folder else []
            links = {row["student"]: row["link"] for row in rows}
            yield Running(process, addresses[0].rstrip("/"), addresses[-1], links)
        finally:
            process.terminate()


def _until_ready(lines):
    for line in lines:
        if "Ctrl-C" in line:
            return
        yield line
    raise AssertionError("the server ended before it was ready")
