from fractions import Fraction

import numpy as np
import pytest

from tests.by_hand import times
from tests.support import Sheet, fractions

SALES = [4, 7, 9, 14, 15, 19, 20]
EVERYTHING = "t sum_y sum_ty sum_tt intercept slope equation direction trend forecast"


def sheet_of(data=SALES, ask=EVERYTHING, **options):
    return Sheet({"kind": "least_squares", "data": data, "ask": ask.split(), **options})


@pytest.mark.parametrize("coding", ["centred", "from_one", "from_zero", "halves", "skip_zero"])
@pytest.mark.parametrize("n", [3, 6, 9, 20])
def test_exact_values_agree_with_numpy(coding, n):
    y = np.random.default_rng(n).normal(50, 30, n).round(2)
    sheet = sheet_of(y.tolist(), coding=coding, forecast=[4])
    t = [float(each) for each in times(coding, n, n + 4)]
    slope, intercept = np.polyfit(t[:n], y, 1)
    assert [sheet.exact(f"t.{i + 1}") for i in range(n)] == t[:n]
    assert sheet.exact("slope") == pytest.approx(slope)
    assert sheet.exact("intercept") == pytest.approx(intercept)
    assert sheet.exact("trend.2") == pytest.approx(intercept + slope * t[1])
    assert sheet.exact("forecast.4") == pytest.approx(intercept + slope * t[-1])


def test_a_window_runs_between_the_extreme_routes_and_no_further():
    sheet = sheet_of(forecast=[2])
    assert sheet.window("sum_y") == (88, 88)
    assert sheet.window("slope") == fractions("2.78", "2.79")
    # The first trend value is 4.21429, and the slope is added eight times: 2.78 or 2.79.
    assert sheet.window("forecast.2") == fractions("26.45", "26.53")


@pytest.mark.parametrize(
    ("options", "answers", "mistake"),
    [
        ({}, {"slope": "-2.79"}, "sign"),
        ({}, {"slope": "27.9"}, "decimal_point"),
        ({}, {"slope": "12.57", "intercept": "2.79"}, "swapped_coefficients"),
        ({}, {"equation": "y = 2.79 + 12.57t"}, "swapped_coefficients"),
        ({}, {"intercept": "1.41"}, "other_coding"),  # 12.57 − 2.79 × 4
        ({"coding": "from_one"}, {"slope": "3.07"}, "shortcut_uncentred"),  # 430 / 140
        ({}, {"forecast.1": "26.52"}, "wrong_period"),  # t = 5
        ({"data": SALES[:6]}, {"forecast.1": "20.27"}, "wrong_period"),  # 11.33 + 1.49 × 6
        ({"start": 1985}, {"forecast.1": "5570.25"}, "calendar_year"),  # 12.57 + 2.79 × 1992
    ],
)
def test_mistakes_are_named(options, answers, mistake):
    assert set(sheet_of(**options).verdicts(answers).values()) == {mistake}


def test_another_coding_earns_half_unless_any_is_allowed():
    answers = {"intercept": "1.41", "slope": "2.79", "trend.7": "20.94", "forecast.1": "23.73"}
    assert sheet_of().mark(answers)["intercept"].points == Fraction(1, 2)
    marks = sheet_of(coding="any").mark(answers)
    assert {marks[name].verdict for name in answers} == {"correct"}
    assert "coded from 1" in marks["intercept"].note


def test_any_coding_must_be_one_coding():
    # ∑t² for t = 1, 2, ... beside the slope for t = −5, −3, ...
    marks = sheet_of(SALES[:6], coding="any").mark({"sum_tt": "91", "slope": "1.49"})
    assert sorted(marks[name].points == 1 for name in ("sum_tt", "slope")) == [False, True]


def test_any_coding_may_step_by_two_from_any_origin():
    intercept, slope = np.polyfit(range(2, 14, 2), SALES[:6], 1)[::-1]
    answers = {"intercept": f"{intercept:.2f}", "slope": f"{slope:.2f}"}
    assert set(sheet_of(SALES[:6], coding="any").verdicts(answers).values()) == {"correct"}


def test_a_skipped_zero_costs_once_though_t_is_not_handed_in():
    answers = {"intercept": "11.33", "slope": "2.36", "trend.1": "4.25", "trend.6": "18.41"}
    assert sheet_of(SALES[:6], "intercept slope trend").verdicts(answers) == {
        "intercept": "correct",
        "slope": "skipped_zero",
        "trend.1": "follow_through",
        "trend.6": "follow_through",
    }
