import numpy as np
import pytest
from statsmodels.tsa.seasonal import seasonal_decompose

from tests.support import Sheet

QUARTERS = [10, 14, 20, 12, 14, 18, 24, 16, 18, 20, 30, 18]


def sheet_of(data=QUARTERS, **options):
    return Sheet({"kind": "seasonal", "data": data, **options})


def exact(sheet, part):
    return [float(sheet.exact(name)) for name in sheet.fields if name.split(".")[0] == part]


def random_series(period):
    return np.random.default_rng(period).uniform(20, 90, 3 * period).round(1)


@pytest.mark.parametrize("model", ["additive", "multiplicative"])
@pytest.mark.parametrize("period", [2, 3, 4, 7, 12])
def test_the_moving_average_method_agrees_with_statsmodels(model, period):
    y, ask = random_series(period), ["average", "seasonal", "adjusted", "slope"]
    options = {"baseline": "moving_average", "normalise": True, "base": 1}
    sheet = sheet_of(y.tolist(), model=model, period=period, ask=ask, **options)
    theirs = seasonal_decompose(y, model, period=period)
    adjusted = y - theirs.seasonal if model == "additive" else y / theirs.seasonal
    assert exact(sheet, "average") == pytest.approx(theirs.trend[~np.isnan(theirs.trend)])
    assert exact(sheet, "seasonal") == pytest.approx(theirs.seasonal[:period])
    assert exact(sheet, "adjusted") == pytest.approx(adjusted)
    assert sheet.exact("slope") == pytest.approx(np.polyfit(range(len(y)), adjusted, 1)[0])


@pytest.mark.parametrize("baseline", ["line", "mean"])
def test_indices_against_a_line_or_the_mean_agree_with_numpy(baseline):
    y, t = random_series(4), np.arange(12)
    sheet = sheet_of(y.tolist(), model="multiplicative", baseline=baseline, forecast=[6])
    line = np.polyfit(t, y, 1)
    indices = (y / (np.polyval(line, t) if baseline == "line" else y.mean())).reshape(3, 4).mean(0)
    if baseline == "mean":
        line = np.polyfit(t, y / np.tile(indices, 3), 1)
    assert exact(sheet, "seasonal") == pytest.approx(100 * indices)
    assert sheet.exact("forecast.6") == pytest.approx(np.polyval(line, 17) * indices[1])


@pytest.mark.parametrize(
    ("options", "answers", "mistake"),
    [
        ({"forecast": [2]}, {"forecast.2": "31.39"}, "wrong_season"),  # 12.55 + 0.96 × 13 + 6.36
        # 12.87 + 0.95 × 12. No season's effect is near 0 here.
        ({"data": [*QUARTERS[:5], 21, *QUARTERS[6:]]}, {"forecast.1": "24.27"}, "season_omitted"),
        ({"ask": ["detrended"]}, {"detrended.1": "79.68"}, "wrong_model"),  # 10 / 12.55
        ({"baseline": "moving_average"}, {"average.3": "14"}, "not_centred"),  # 56 / 4
        # The mean of 20 − 14.5 and 24 − 18.5.
        (
            {"baseline": "moving_average", "normalise": True},
            {"seasonal.3": "5.5"},
            "not_normalised",
        ),
    ],
)
def test_mistakes_are_named(options, answers, mistake):
    assert set(sheet_of(**options).verdicts(answers).values()) == {mistake}


def test_indices_of_one_earn_no_follow_through():
    sheet = sheet_of(model="multiplicative", base=1)
    answers = {"intercept": "12.55", "slope": "0.96", "seasonal": "1; 1; 1; 1", "forecast": "24.07"}
    forecast = sheet.mark(answers)["forecast.1"]
    assert (forecast.verdict, forecast.points) == ("wrong", 0)


def test_an_answer_that_two_mistakes_give_is_named_after_neither():
    # The trend alone is 24.07, and the second quarter's effect is −0.02.
    mark = sheet_of().mark({"forecast.1": "24.07"})["forecast.1"]
    assert (mark.verdict, mark.mistake) == ("wrong", "")
