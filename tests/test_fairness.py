"""Simulated students on drawn sheets: honest rounding passes, errors do not, a slip costs once."""

import itertools
import random
from decimal import Decimal

import pytest

from tests import by_hand
from tests.by_hand import Student, decimals
from tests.support import Sheet

CODINGS = ["centred", "from_one", "from_zero", "halves", "skip_zero"]
LINES = [
    {"kind": "least_squares", "coding": coding, "n": n, "forecast": [1, 3]}
    | {"ask": ["intercept", "slope", "trend", "forecast"]}
    for coding, n in itertools.product(CODINGS, [5, 7, 8, 10])
]
SEASONS = [
    {"kind": "seasonal", "model": model, "base": base, "baseline": baseline, "period": period}
    | {"normalise": normalise, "coding": coding, "forecast": [1, 2]}
    | {"ask": ["intercept", "slope", "trend", "detrended", "seasonal", "adjusted", "forecast"]}
    for (model, base), baseline, (normalise, coding, period) in itertools.product(
        [("additive", 100), ("multiplicative", 100), ("multiplicative", 1)],
        ["line", "moving_average", "mean"],
        [(False, "from_zero", 4), (True, "from_one", 4), (True, "centred", 3)],
    )
]
SHEETS_EACH = 2


def name_of(question):
    return "-".join(str(value) for value in question.values() if not isinstance(value, list))


def work(student, sheet, question, slope=None):
    y = decimals(sheet.y)
    if question["kind"] == "seasonal":
        results = by_hand.seasonal(student, y, question, slope)
    else:
        results = by_hand.least_squares(student, y, question["coding"], question["forecast"], slope)
    return student.hand_in({name: results[name] for name in sheet.fields})


@pytest.fixture(scope="module", params=LINES + SEASONS, ids=name_of)
def question(request):
    return request.param


@pytest.fixture(scope="module")
def sheets(question):
    return [Sheet(question, seed=seed) for seed in range(SHEETS_EACH)]


def class_of(sheets, size):
    for sheet in sheets:
        dice = random.Random(str(sheet.y))
        yield from ((sheet, Student(dice)) for _ in range(size))


def test_honest_rounding_is_never_rejected(question, sheets):
    answered = 0
    for sheet, student in class_of(sheets, 8):
        answers = work(student, sheet, question)
        assert sheet.verdicts(answers) == dict.fromkeys(answers, "correct")
        answered += len(answers)
    # Each setting gives its share of at least 5,000 answers.
    assert answered * (len(LINES + SEASONS)) >= 5000


def test_a_forecast_that_is_off_by_a_half_never_passes(question, sheets):
    for sheet, student in class_of(sheets, 2):
        answers = work(student, sheet, question)
        shift = Decimal("0.5") * student.random.choice([1, -1])
        forecasts = [name for name in answers if name.startswith("forecast")]
        marks = sheet.mark(answers | {name: Decimal(answers[name]) + shift for name in forecasts})
        assert {marks[name].verdict for name in forecasts} == {"wrong"}


def test_a_wrong_slope_carried_on_costs_only_the_slope(question, sheets):
    for sheet, student in class_of(sheets, 2):
        (right,) = decimals([sheet.exact("slope")])
        slope = by_hand.to_places(right * Decimal("1.2") + Decimal("0.17").copy_sign(right), 2)
        marks = sheet.mark(work(student, sheet, question, slope))
        assert [name for name, mark in marks.items() if mark.points < mark.maximum] == ["slope"]
