import numpy as np
import pytest
import statsmodels.api as sm

from tests.support import Sheet

OWN = {"kind": "theil", "data": [10, 14, 15, 21, 25], "parameters": [2, 3]}
OWN |= {"models": [[11, 12, 17, 21, 25], [10, 13, 17, 22, 24]]}  # SSE 9 and 7


def test_values_agree_with_statsmodels():
    y, t = np.random.default_rng(3).uniform(20, 60, 9).round(), np.arange(9)
    fits = [sm.OLS(y, np.vander(t, k)).fit() for k in (2, 3)]
    models = [fit.fittedvalues.round(8).tolist() for fit in fits]
    sheet = Sheet({"kind": "theil", "data": y.tolist(), "models": models})
    for m, fit in enumerate(fits, 1):
        found = [sheet.exact(f"{name}.{m}") for name in ("sse", "variance", "adjusted_r2")]
        assert found == pytest.approx([fit.ssr, fit.mse_resid, fit.rsquared_adj])


def test_the_smaller_variance_wins_and_not_the_smaller_sum():
    assert Sheet(OWN).key()["best"] == "1"


def test_the_textbooks_divisor():
    assert Sheet(OWN | {"sst_divisor": "n"}).exact("adjusted_r2.1") == pytest.approx(
        1 - 3 / (142 / 5)
    )


def test_further_samples_can_overturn_the_first():
    sheet = Sheet(OWN | {"other_sse": [[12, 15], [4, 5]]})
    assert [sheet.exact(f"mean_variance.{m}") for m in (1, 2)] == pytest.approx([4, 8 / 3])
    assert sheet.key()["best"] == "2"


def test_the_contest_of_a_regression_and_a_trend():
    y, x = np.array([20, 26, 25, 33, 31, 40]), np.array([2, 5, 3, 7, 6, 9])
    sheet = Sheet({"kind": "theil", "contest": True, "data": y.tolist(), "x": x.tolist()})
    for m, regressor in enumerate([x, np.arange(1, 7)], 1):
        stated = np.polyval(np.polyfit(regressor, y, 1).round(2), regressor)
        assert sheet.exact(f"variance.{m}") == pytest.approx(np.sum((y - stated) ** 2) / 4)


def test_either_side_can_win_a_drawn_contest():
    winners = [Sheet({"kind": "theil", "contest": True}, seed=k).key()["best"] for k in range(20)]
    assert 5 <= winners.count("1") <= 15
