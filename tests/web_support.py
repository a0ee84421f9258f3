"""A homework to serve, and a real server to reach it through."""

import os
import re
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import trendsheet
from tests.support import COMMAND, read_csv, write_csv

# With t = -3 ... 3: a = 88 / 7 = 12.57, b = 78 / 28 = 2.79, and at t = 4 the forecast is 23.73.
LINE = """
[[question]]
kind = "least_squares"
data = [4, 7, 9, 14, 15, 19, 20]
ask = ["intercept", "slope", "forecast"]
"""
RIGHT = {"q1.intercept": "12.57", "q1.slope": "2.79", "q1.forecast.1": "23.73"}
DRAWN = '[[question]]\nkind = "least_squares"\n'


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
