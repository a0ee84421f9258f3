"""Windows stay narrow in long working and keep classic errors out, or `build` says why not."""

import random
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction

import numpy as np
import pytest
from statsmodels.tsa.holtwinters import Holt as TheirHolt

import trendsheet
from question_bank.core.column import given
from question_bank.core.formula import Given, Step
from question_bank.core.rounding import Written
from question_bank.core.routes import Rule
from question_bank.core.text import Text
from question_bank.exercise import Exercise
from question_bank.flaws import flaws
from question_bank.question import Question
from question_bank.sheet_data import SheetData
from tests import by_hand
from tests.by_hand import Student, decimals, to_places
from tests.support import Sheet

ALPHA, BETA, AHEAD = Decimal("0.3"), Decimal("0.2"), 3


class Holt(Question):
    """Each level and each slope is used twice in the next period."""

    FIELDS = {"forecast": "forecast"}  # noqa: RUF012
    USUAL = ("forecast",)

    def work(self, w, issued):
        y = given(issued.series["y"], "y", lambda i: Text("time.number", number=i))
        alpha, beta = Fraction(ALPHA), Fraction(BETA)
        level, slope = Step("L", y[2]), Step("B", y[2] - y[1])
        for i in range(3, len(y) + 1):
            new = w.step("L", Given(alpha) * y[i] + Given(1 - alpha) * (level + slope))
            level, slope = new, w.step("B", Given(beta) * (new - level) + Given(1 - beta) * slope)
        w.offer("forecast", Text("ask.forecast"), w.step("F", level + slope * AHEAD))


def series(n):
    dice = random.Random(n)
    return [Fraction(500 + 20 * i + dice.randint(-40, 40), 10) for i in range(n)]


def holt(n):
    return Exercise(Holt(kind="holt", id="q1"), SheetData(series={"y": tuple(series(n))}), Rule())


def holt_by_hand(y, use):
    level, slope = y[1], y[1] - y[0]
    for value in y[2:]:
        new = ALPHA * value + (1 - ALPHA) * (use(level) + use(slope))
        level, slope = new, BETA * (use(new) - use(level)) + (1 - BETA) * use(slope)
    return use(level) + use(slope) * AHEAD


def habits():
    yield lambda value: value
    for places in (2, 3, 4):
        for mode in (ROUND_HALF_UP, ROUND_DOWN):
            yield lambda value, places=places, mode=mode: to_places(value, places, mode)
    dice = random.Random(0)
    yield from (Student(dice).use for _ in range(100))


@pytest.mark.parametrize("n", [16, 36, 120])
def test_holts_forecast_has_a_window_under_one_that_holds_every_habit(n):
    exercise, y = holt(n), decimals(series(n))
    (field,) = exercise.fields
    assert exercise.routes.window(field.step).width < 1
    assert not [flaw for flaw in flaws(exercise) if flaw.outcome != "silent"]
    for use in habits():
        for mode in (ROUND_HALF_UP, ROUND_DOWN):
            answer = Fraction(to_places(holt_by_hand(y, use), 2, mode))
            assert field.accepts(Written(answer, 2), exercise.routes)
    exact = Fraction(to_places(holt_by_hand(y, lambda value: value), 2))
    assert not any(field.accepts(Written(exact + off, 2), exercise.routes) for off in (-1, 1, 10))


def test_holts_exact_forecast_agrees_with_statsmodels():
    exercise, y = holt(36), np.array(series(36), dtype=float)
    start = {"initial_level": y[1], "initial_trend": y[1] - y[0]}
    model = TheirHolt(y[2:], initialization_method="known", **start)
    theirs = model.fit(float(ALPHA), float(BETA), optimized=False).forecast(AHEAD)[-1]
    (field,) = exercise.fields
    assert exercise.exact.value(field.step) == pytest.approx(theirs)


def test_smoothing_over_120_periods_is_marked():
    y = decimals(series(120))
    sheet = Sheet({"kind": "smoothing", "data": y, "ask": ["forecast"]})
    level = y[0]
    for value in y[1:]:
        level = to_places(ALPHA * value + (1 - ALPHA) * level, 2, ROUND_DOWN)
    assert sheet.verdicts({"forecast": level}) == {"forecast.1": "correct"}
    assert sheet.verdicts({"forecast": level + Decimal("0.2")}) == {"forecast.1": "wrong"}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("baseline", ["line", "moving_average"])
def test_indices_that_skip_the_correction_lose_in_drawn_variants(baseline, seed):
    question = {"kind": "seasonal", "model": "multiplicative", "baseline": baseline}
    question |= {"base": 100, "period": 4, "coding": "from_zero", "forecast": [1]}
    sheet = Sheet(question | {"normalise": True, "ask": ["seasonal"]}, seed=seed)
    student = Student(random.Random(seed))
    results = by_hand.seasonal(student, decimals(sheet.y), question | {"normalise": False})
    verdicts = sheet.verdicts(student.hand_in({name: results[name] for name in sheet.fields}))
    assert "not_normalised" in verdicts.values()


@pytest.mark.parametrize("seed", range(6))
def test_a_variance_of_y_over_n_loses_in_drawn_variants(seed):
    sheet = Sheet({"kind": "theil"}, seed=seed)
    y, answers = np.array(sheet.y, dtype=float), {}
    for model, k in ((1, 2), (2, 3)):
        errors = y - np.array(sheet.issued.series[f"f{model}"], dtype=float)
        answers[f"adjusted_r2.{model}"] = f"{1 - errors @ errors / (len(y) - k) / y.var():.2f}"
    assert sheet.verdicts(answers) == dict.fromkeys(answers, "wrong_divisor")


def test_a_window_that_cannot_tell_right_from_wrong_stops_the_build_and_has_a_cure(tmp_path):
    def build(decimals):
        exam = tmp_path / "exam.toml"
        question = 'kind = "regression"\nask = ["r"]'
        exam.write_text(f"seed = 7\n[marking]\ndecimals = {decimals}\n[[question]]\n{question}")
        return trendsheet.build(exam, tmp_path / f"out{decimals}", variants=1, format="none")

    with pytest.raises(trendsheet.InputError, match=r"q1\.r.*right cannot be told.*Raise decimals"):
        build(0)
    assert not (tmp_path / "out0" / "key.csv").exists()
    assert build(2).warnings == []
