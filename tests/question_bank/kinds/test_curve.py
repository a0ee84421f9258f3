import math
import random
from decimal import Decimal

import numpy as np
import pytest

from tests.by_hand import Student, decimals, numbered, times
from tests.support import Sheet

GROWTH = [12, 15, 21, 27, 38, 49, 66]


def sheet_of(shape, data=GROWTH, **options):
    return Sheet({"kind": "curve", "shape": shape, "data": data, **options})


def fitted_by_numpy(shape, t, y):
    """The coefficients from c0 up, and the trend as a function."""
    if shape == "exponential":
        c = np.exp(np.polyfit(t, np.log(y), 1)[::-1])
        return c, lambda at: c[0] * c[1] ** at
    if shape == "logarithmic":
        c = np.polyfit(np.log(t), y, 1)[::-1]
        return c, lambda at: c[0] + c[1] * np.log(at)
    c = np.polyfit(t, y, 2 if shape == "quadratic" else 3)
    return c[::-1], lambda at: np.polyval(c, at)


@pytest.mark.parametrize("n", [5, 8])
@pytest.mark.parametrize(
    ("shape", "coding"),
    [("logarithmic", "from_one")]
    + [
        (shape, coding)
        for shape in ("quadratic", "cubic", "exponential")
        for coding in ("centred", "from_one", "from_zero", "halves", "skip_zero")
    ],
)
def test_exact_values_agree_with_numpy(shape, coding, n):
    y = np.random.default_rng(n).uniform(5, 90, n).round(1)
    t = np.array(times(coding, n, n + 2), dtype=float)
    c, trend = fitted_by_numpy(shape, t[:n], y)
    sheet = sheet_of(shape, y.tolist(), coding=coding, forecast=[2])
    assert [sheet.exact(f"c.{k}") for k in range(len(c))] == pytest.approx(c)
    assert [sheet.exact("trend.2"), sheet.exact("forecast.2")] == pytest.approx(trend(t[[1, -1]]))


@pytest.mark.parametrize("base", [Decimal(10), Decimal(1).exp()], ids=["log", "ln"])
@pytest.mark.parametrize("seed", range(5))
def test_an_exponential_by_hand_in_either_logarithm(base, seed):
    sheet = Sheet({"kind": "curve", "shape": "exponential"}, seed=seed)
    y, t, dice = decimals(sheet.y), times("centred", 7, 8), random.Random(seed)
    for student in (Student(dice) for _ in range(8)):
        logs = [student.use(value.ln() / base.ln(), 2) for value in y]
        slope = sum(a * b for a, b in zip(t, logs, strict=False)) / 28
        c = [base ** student.use(each, 2) for each in (sum(logs) / 7, slope)]
        trend = [student.use(c[0]) * student.use(c[1]) ** each for each in t]
        results = numbered("c", c, 0) | numbered("trend", trend[:7]) | {"forecast.1": trend[7]}
        answers = student.hand_in(results)
        assert sheet.verdicts(answers) == dict.fromkeys(answers, "correct")


def test_an_exponential_equation_in_any_spelling():
    (start, growth), _ = fitted_by_numpy("exponential", np.arange(-3, 4), GROWTH)
    for typed in (
        f"y = {start:.2f}({growth:.2f})^t",
        f"ŷ = {growth:.4f}^x × {start:.3f}",
        f"y = {start:.2f} e^{math.log(growth):.4f}t",
        f"y = {start:.2f} exp({math.log(growth):.4f} t)",
        f"ln y = {math.log(start):.5f} + {math.log(growth):.5f}t",
        f"log(y) = {math.log10(start):.5f} + {math.log10(growth):.5f}t",
    ):
        assert sheet_of("exponential").verdicts({"equation": typed}) == {"equation": "correct"}, (
            typed
        )


def test_a_cubics_coefficients_need_four_places():
    data = [*GROWTH[:-1], 67]
    c, _ = fitted_by_numpy("cubic", np.arange(-3, 4), data)
    verdicts = sheet_of("cubic", data).verdicts({"c.2": f"{c[2]:.2f}", "c.3": f"{c[3]:.4f}"})
    assert verdicts == {"c.2": "imprecise", "c.3": "correct"}


def test_a_drawn_shape_fits_its_plot_better_than_any_simpler_one():
    seen = set()
    for seed in range(30):
        sheet = Sheet({"kind": "curve", "ask": ["shape"]}, seed=seed)
        y, t = np.array(sheet.y, dtype=float), np.arange(1, len(sheet.y) + 1)
        seen.add(shape := sheet.key()["shape"])
        errors = {"line": np.sum((y - np.polyval(np.polyfit(t, y, 1), t)) ** 2)}
        for other in ("logarithmic", "exponential", "quadratic", "cubic"):
            errors[other] = np.sum((y - fitted_by_numpy(other, t, y)[1](t)) ** 2)
        rivals = ["line", "logarithmic", "exponential", *["quadratic"] * (shape == "cubic")]
        assert all(errors[shape] < errors[other] for other in rivals if other != shape)
    assert len(seen) == 5
