"""The worked examples of the five course texts. Exact values are by separate arithmetic."""

from fractions import Fraction

import pytest

from tests.support import Sheet

SALES = [4, 7, 9, 14, 15, 19, 20]
QUARTERS = [10, 14, 20, 12, 14, 18, 24, 16, 18, 20, 30, 18]


def least_squares(data, ask, **options):
    return Sheet({"kind": "least_squares", "data": data, "ask": ask.split(), **options})


def column(name, values, first=1):
    return {f"{name}.{i}": value for i, value in enumerate(values.split(), first)}


def assert_reproduced(sheet, printed):
    """The book's answers are all correct, and our key prints the same digits."""
    assert sheet.verdicts(printed) == dict.fromkeys(printed, "correct")
    key = sheet.key()
    assert {name: Fraction(key[name]) for name in printed} == {
        name: Fraction(value) for name, value in printed.items()
    }


def test_sales_over_seven_years():
    sheet = least_squares(SALES, "sum_y sum_ty sum_tt intercept slope trend")
    sums = {"sum_y": "88", "sum_ty": "78", "sum_tt": "28", "intercept": "12.57", "slope": "2.79"}
    assert_reproduced(sheet, sums | column("trend", "4.2 6.99 9.78 12.57 15.36 18.15 20.94"))
    assert sheet.exact("slope") == Fraction(78, 28)
    assert sheet.exact("trend.1") == Fraction(88, 7) - 3 * Fraction(78, 28)


def test_six_years_coded_without_zero():
    sheet = least_squares(SALES[:6], "sum_ty sum_tt intercept slope trend", coding="skip_zero")
    sums = {"sum_ty": "66", "sum_tt": "28", "intercept": "11.33", "slope": "2.36"}
    assert_reproduced(sheet, sums | column("trend", "4.25 6.61 8.97 13.69 16.05 18.41"))


def test_the_same_coding_is_a_mistake_when_it_is_not_asked_for():
    sheet = least_squares(SALES[:6], "intercept slope")
    verdicts = sheet.verdicts({"intercept": "11.33", "slope": "2.36"})
    assert verdicts == {"intercept": "correct", "slope": "skipped_zero"}
    assert sheet.exact("slope") == Fraction(104, 70)


def test_production_forecast_from_rounded_coefficients():
    data = [10.0, 12.7, 12.4, 11.9, 12.5, 13.0, 14.9, 16.5, 18.7]
    sheet = least_squares(data, "sum_y sum_ty sum_tt intercept slope forecast", forecast=[2])
    sums = {"sum_y": "122.6", "sum_ty": "52.3", "sum_tt": "60"}
    assert_reproduced(sheet, sums | {"intercept": "13.62", "slope": "0.87", "forecast.2": "18.84"})
    assert sheet.exact("forecast.2") == pytest.approx(18.852222)


def test_steel_imports_in_steps_of_two():
    data = [40, 35, 65, 50, 60, 70, 80, 75, 85, 90]
    sheet = least_squares(data, "sum_y sum_ty sum_tt intercept slope")
    sums = {"sum_y": "650", "sum_ty": "950", "sum_tt": "330"}
    assert_reproduced(sheet, sums | {"intercept": "65", "slope": "2.88"})


def test_a_slope_that_is_cut_and_carried():
    sheet = least_squares([20, 22, 16, 14, 18, 12, 10, 6, 8, 4], "sum_ty intercept slope trend")
    printed = {"sum_ty": "-310", "intercept": "13", "slope": "-0.93"}
    printed |= {"trend.1": "21.37", "trend.10": "4.63"}
    assert sheet.verdicts(printed) == dict.fromkeys(printed, "correct")
    assert [sheet.key()[name] for name in printed][2:] == ["-0.94", "21.46", "4.54"]


def test_a_slope_with_one_decimal_costs_once():
    sheet = least_squares([120, 150, 140, 170, 160, 200, 110], "intercept slope trend")
    trend = column("trend", "140.4 143.6 146.8 150 153.2 156.4 159.6")
    # Adding 3.21 or 3.22 to a first value of 140.34 to 140.37 reaches the later five anyway.
    assert sheet.verdicts({"intercept": "150", "slope": "3.2"} | trend) == {
        **dict.fromkeys(["intercept", *trend], "correct"),
        **{"slope": "imprecise", "trend.1": "follow_through", "trend.2": "follow_through"},
    }


def test_quarterly_effects_and_forecasts():
    sheet = Sheet({"kind": "seasonal", "data": QUARTERS, "forecast": [1, 2]})
    trend = "12.55 13.51 14.47 15.43 16.39 17.35 18.31 19.27 20.23 21.19 22.15 23.11"
    line = {"intercept": "12.55", "slope": "0.96"} | column("trend", trend)
    effects = column("seasonal", "-2.39 -0.02 6.36 -3.94")
    assert_reproduced(sheet, line | effects | column("forecast", "21.68 25.01"))
    printed = column("seasonal", "-2.39 -0.0166 6.3566 -3.9366") | {"forecast.2": "25.0134"}
    assert sheet.verdicts(printed) == dict.fromkeys(printed, "correct")
    assert sheet.exact("forecast.1") == pytest.approx(21.664336)
