import random
from decimal import Decimal

import numpy as np
import pytest
from statsmodels.tsa.holtwinters import SimpleExpSmoothing

from tests.by_hand import Student, decimals, numbered
from tests.support import Sheet


@pytest.mark.parametrize("alpha", [0.1, 0.35, 0.9])
def test_exact_values_agree_with_statsmodels(alpha):
    y = np.random.default_rng(1).uniform(20, 60, 12).round(1)
    model = SimpleExpSmoothing(y, initialization_method="known", initial_level=y[0])
    theirs = model.fit(smoothing_level=alpha, optimized=False)
    sheet = Sheet({"kind": "smoothing", "data": y.tolist(), "alpha": alpha})
    expected = [*theirs.fittedvalues[1:], theirs.sse / 11, *theirs.forecast(1)]
    assert [sheet.exact(name) for name in sheet.fields] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(5))
def test_smoothing_by_hand(seed):
    sheet, dice = Sheet({"kind": "smoothing", "n": 9}, seed=seed), random.Random(seed)
    y = decimals(sheet.y)
    for student in (Student(dice) for _ in range(10)):
        levels = [y[0]]
        for value in y[1:]:
            levels.append(Decimal("0.3") * value + Decimal("0.7") * student.use(levels[-1]))
        squares = [(a - student.use(b)) ** 2 for a, b in zip(y[1:], levels, strict=False)]
        results = {"mse": sum(map(student.use, squares)) / 8, "forecast.1": levels[-1]}
        answers = student.hand_in(numbered("fitted", levels[:-1], 2) | results)
        assert sheet.verdicts(answers) == dict.fromkeys(answers, "correct")


def test_one_slip_in_the_chain_costs_one_cell():
    sheet = Sheet({"kind": "smoothing", "data": [10, 20, 30, 20], "alpha": 0.2})
    verdicts = sheet.verdicts({"fitted": "10 13 16.4", "forecast": "17.12"})
    assert list(verdicts.values()) == ["correct", "wrong", "follow_through", "follow_through"]
