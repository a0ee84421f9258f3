"""A user's own modules, named like our packages, beside their script or in the current folder."""

import os
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen

import pytest

from tests.support import COMMAND, need_pango
from tests.web_support import build_homework, running
from trendsheet.packages import PACKAGES

ROOT = Path(__file__).parents[2]
EXAM = """
seed = 1
templates = "layout"
[[question]]
kind = "least_squares"
"""
EVERYTHING = """
import csv, multiprocessing, sys
import trendsheet

def main(start_method, format):
    multiprocessing.set_start_method(start_method)
    assert trendsheet.init("new") and trendsheet.kinds()
    size = 2 if format == "pdf" else 51  # Enough for two batches at each stage.
    trendsheet.build("exam.toml", "out", variants=size, format=format, jobs=2)
    with open("out/key.csv", encoding="utf-8-sig") as key:
        rows = {}
        for row in csv.DictReader(key):
            rows.setdefault(row["student"], {})[row["field"]] = row["answer"]
    with open("answers.csv", "w", encoding="utf-8", newline="") as answers:
        table = [[student, *row.values()] for student, row in rows.items()]
        csv.writer(answers).writerows([["student", *rows["A"]], *table])
    graded = trendsheet.grade("out", "answers.csv", feedback=True, jobs=2)
    assert [student.total for student in graded.students] == [5] * size
    trendsheet.export("out", "quiz.xml", to="moodle", jobs=2)
    try:
        trendsheet.build("absent.toml", "out", variants=1)
    except trendsheet.InputError:
        print("done")

if __name__ == "__main__":
    main(*sys.argv[1:])
"""


@pytest.fixture(autouse=True)
def in_a_users_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)


def write_own(shape, text="raise SystemExit('the wrong module was imported')"):
    for name in PACKAGES:
        file = Path(shape.format(name))
        file.parent.mkdir(exist_ok=True)
        file.write_text(text)


def output_of(*command, typed=""):
    run = subprocess.run(command, input=typed, capture_output=True, encoding="utf-8", timeout=300)
    assert run.returncode == 0, run.stderr
    return run.stdout


def python(code):
    return output_of(sys.executable, "-c", code)


@pytest.mark.parametrize(
    ("script", "shape", "start_method", "format"),
    [
        ("grader.py", "{}.py", "spawn", "html"),
        ("generator.py", "{}.py", "fork", "html"),
        ("course.py", "{}/__init__.py", "spawn", "pdf"),
        ("course.py", "{}/notes.txt", "fork", "none"),
    ],
)
def test_the_api_works_beside_them(script, shape, start_method, format):
    if format == "pdf":
        need_pango()
    if start_method == "fork" and sys.platform == "win32":
        pytest.skip("Windows cannot fork")
    write_own(shape)
    Path(script).write_text(EVERYTHING)
    Path("exam.toml").write_text(EXAM)
    Path("layout").mkdir()
    Path("layout/sheet.html").write_text('{% extends "trendsheet/sheet.html" %}')
    assert output_of(sys.executable, script, start_method, format) == "done\n"


def test_the_commands_work_beside_them(tmp_path):
    write_own("{}.py")
    assert "least_squares" in output_of(*COMMAND, "kinds")
    assert output_of(*COMMAND, "drill", "least_squares", "--seed", "1", typed="1\n")
    with running(build_homework(tmp_path)) as site:
        for address in (site.url, site.links["01"]):
            with urlopen(address) as page:
                assert b"stylesheet" in page.read()


@pytest.mark.parametrize("shape", ["{}.py", "{}/__init__.py"])
@pytest.mark.parametrize("order", ["{theirs}; {ours}; {theirs}", "{ours}; {theirs}; {ours}"])
def test_users_get_their_own(shape, order):
    write_own(shape, "OWNER = 'user'")
    theirs = "; ".join(f"import {name}; assert {name}.OWNER == 'user'" for name in PACKAGES)
    python(order.format(theirs=theirs, ours="import trendsheet; trendsheet.kinds()"))


def test_users_get_a_module_that_they_write_later():
    python(
        "import importlib, pathlib, trendsheet; trendsheet.kinds(); "
        "pathlib.Path('grader.py').write_text('OWNER = 1'); importlib.invalidate_caches(); "
        "from grader import OWNER"
    )


@pytest.mark.parametrize(
    "first", ["import trendsheet", "import trendsheet.api", "import generator.errors, trendsheet"]
)
def test_the_plain_names_give_the_same_classes_in_any_order(first):
    python(
        f"{first}; import pickle, generator.errors; from grader.marking.marker import Mark; "
        "from trendsheet.generator.errors import InputError; "
        "assert generator.errors.InputError is trendsheet.InputError is InputError; "
        "assert Mark is trendsheet.Mark is pickle.loads(pickle.dumps(Mark))"
    )
