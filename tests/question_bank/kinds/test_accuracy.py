import numpy as np
import pytest
from statsmodels.tools import eval_measures

from tests.support import Sheet

RIVALS = {"kind": "accuracy", "data": [10, 20, 40], "models": [[12, 18, 42], [10, 20, 35]]}


def test_measures_agree_with_statsmodels():
    y, forecasts = np.random.default_rng(2).uniform(20, 60, (2, 9)).round(1)
    sheet = Sheet({"kind": "accuracy", "data": y.tolist(), "models": [forecasts.tolist()]})
    shares = 100 * (y - forecasts) / y
    theirs = [
        f(y, forecasts) for f in (eval_measures.meanabs, eval_measures.mse, eval_measures.rmse)
    ]
    expected = [*theirs, shares.mean(), abs(shares).mean()]
    assert [sheet.exact(name) for name in sheet.fields] == pytest.approx(expected)


@pytest.mark.parametrize(("by", "typed"), [("mse", "Model 1"), ("mse", "first"), ("mae", "2")])
def test_the_named_measure_decides(by, typed):
    # MSE is 4 against 8.33, and MAE 2 against 1.67.
    assert Sheet(RIVALS | {"by": by}).verdicts({"best": typed}) == {"best": "correct"}


def test_the_choice_follows_the_students_own_measures():
    verdicts = Sheet(RIVALS).verdicts({"mse": "4; 3.1", "best": "2"})
    assert verdicts == {"mse.1": "correct", "mse.2": "wrong", "best": "follow_through"}


def test_signed_errors_are_named():
    assert Sheet(RIVALS).verdicts({"mae.1": "-0.67"}) == {"mae.1": "signed_errors"}
