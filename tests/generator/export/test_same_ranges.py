"""Where other methods add ranges, every list of accepted values agrees with `grade`."""

import html
import re
from decimal import Decimal

import pytest

import trendsheet
from tests.lms_support import accepts, to_canvas, to_moodle
from tests.support import read_csv, write_csv
from tests.templates.printed import built

# One question has one answer, so that none can follow from another.
QUESTIONS = {
    "exponential": 'kind = "curve"\nshape = "exponential"\ndata = [92, 78, 67, 58, 51, 45, 40]\n'
    'ask = ["forecast"]',
    "regression": 'kind = "regression"\nx = [12, 13, 11, 9, 16, 7, 8, 4]\n'
    'data = [56, 63, 43, 44, 63, 36, 36, 30]\nask = ["intercept"]',
    "falling": 'kind = "least_squares"\ncoding = "from_one"\n'
    'data = [-31, -45, -50, -51, -63, -61, -70, -77]\nask = ["forecast"]\nforecast = [3]',
}
UNIT = Decimal("0.01")


def values_in(text):
    """Of `1.20 to 1.22; 1.31`."""
    found = set()
    for piece in text.replace("−", "-").lstrip("'").split(";"):
        ends = [Decimal(end) for end in piece.split(" to ")]
        found |= {ends[0] + k * UNIT for k in range(int((ends[-1] - ends[0]) / UNIT) + 1)}
    return found


class Exam:
    def __init__(self, folder, question):
        text = f"[[question]]\n{question}"
        self.folder = built(folder, text, variants=1, format="html")
        (self.row,) = read_csv(self.folder / "key.csv")
        self.window = values_in(f"{self.row['low']} to {self.row['high']}")
        self.listed = self.window | values_in(self.row["also"])
        self.tried = values_in(f"{min(self.listed) - 9 * UNIT} to {max(self.listed) + 9 * UNIT}")
        field, typed = self.row["field"], enumerate(sorted(self.tried))
        rows = [{"student": f"s{k}", "version": "A", field: value} for k, value in typed]
        graded = trendsheet.grade(self.folder, write_csv(folder / "answers.csv", rows))
        marks = [mark for student in graded.students for mark in student.marks]
        assert len(marks) == len(self.tried)
        self.correct = {Decimal(mark.given) for mark in marks if mark.verdict == "correct"}


@pytest.fixture(scope="module", params=QUESTIONS)
def exam(request, tmp_path_factory):
    return Exam(tmp_path_factory.mktemp("ranges"), QUESTIONS[request.param])


def test_the_table_of_keys_lists_what_is_marked_correct(exam):
    assert exam.window < exam.listed == exam.correct
    assert any(min(exam.correct) < value < max(exam.correct) for value in exam.tried - exam.correct)


@pytest.mark.parametrize("name", ["keys.html", "marking-grid.html"])
def test_a_page_prints_what_is_marked_correct(exam, name):
    page = (exam.folder / name).read_text("utf-8")
    window = re.search(r"\*</b><small>(.*?)</small>", page)[1]
    further = re.search(r'class="further".*?</b>(.*?)</div>', page, re.DOTALL)[1]
    window, further = (html.unescape(re.sub("<[^>]*>", "", each)) for each in (window, further))
    assert values_in(window) == exam.window
    assert values_in(further) == exam.correct - exam.window


def test_moodle_gives_full_credit_for_what_is_marked_correct(exam):
    _, (question,) = to_moodle(exam.folder)
    (box,) = question.boxes
    assert {value for value in exam.tried if box.mark(value)[0] == 100} == exam.correct


def test_canvas_accepts_what_is_marked_correct(exam):
    _, _, (group,) = to_canvas(exam.folder)
    item = group.find("{*}item")
    assert {value for value in exam.tried if accepts(item, float(value))} == exam.correct
