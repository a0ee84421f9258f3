"""A formula that takes values from other rows says which."""

from grader.practice.tutor import Tutor
from templates.text.plain import plain
from templates.views.formulas import in_general
from templates.views.question import QuestionView
from tests.support import Sheet

SMOOTHING = {"kind": "smoothing", "alpha": 0.3, "data": [32, 33, 30, 29, 31, 37]}
# By hand: F₃ = 0.3 × 33 + 0.7 × 32 = 32.3.
FOURTH = "F₄ = 0.3 y₃ + 0.7 F₃ = 0.3 × 30 + 0.7 × 32.3 = 31.61"


def read(html):
    return " ".join(plain(html).split())


def lines_of_key(sheet):
    sections = QuestionView(sheet.exercise, sheet.words).sections()
    return [read(" = ".join(line.stages)) for section in sections for line in section.lines]


def test_a_key_numbers_the_periods():
    lines = lines_of_key(Sheet(SMOOTHING))
    assert lines[0] == "F₂ = y₁ = 32" and FOURTH in lines


def test_hints_number_the_periods():
    sheet = Sheet(SMOOTHING)
    tutor = Tutor(sheet.exercise, sheet.words)
    hints = list(map(read, tutor.hints(tutor.tasks["fitted.4"])))
    assert (hints[0], hints[-1]) == ("F₄ = 0.3 y₃ + 0.7 F₃", FOURTH)


def test_a_formula_sheet_counts_from_any_period():
    sheet = Sheet(SMOOTHING)
    exercise, field = sheet.fields["fitted.4"]
    formula = in_general(field.step, exercise.key, sheet.words)
    assert read(formula) == "F_t = 0.3 y_(t−1) + 0.7 F_(t−1)"


def test_a_formula_within_one_row_has_none():
    sheet = Sheet({"kind": "least_squares", "data": [4, 7, 10, 13, 15, 18, 21]})
    assert "ŷ = a + b t = 12.57 + 2.79 × 3 = 20.94" in lines_of_key(sheet)
