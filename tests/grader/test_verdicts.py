from fractions import Fraction

import pytest

from tests.support import Sheet

# The line is 12.571429 + 2.785714t, and the forecast is for t = 4.
ASK = ["sum_ty", "intercept", "slope", "equation", "direction", "trend", "forecast"]
SALES = {"kind": "least_squares", "data": [4, 7, 9, 14, 15, 19, 20], "ask": ASK}


@pytest.fixture(scope="module")
def sheet():
    return Sheet(SALES)


@pytest.mark.parametrize(
    ("typed", "verdict", "points"),
    [
        *[(typed, "correct", 1) for typed in ("2.79", "2.78", "2.785714", "78/28", "2,786")],
        *[(typed, "wrong", 0) for typed in ("2.77", "2.80", "2.7", "3", "2.796", "0")],
        ("2.8", "imprecise", 0.5),
        (" ", "blank", 0),
        ("-", "blank", 0),
        ("two", "unreadable", 0),
    ],
)
def test_verdicts_on_a_slope(sheet, typed, verdict, points):
    mark = sheet.mark({"slope": typed})["slope"]
    assert (mark.verdict, mark.points) == (verdict, points)


def test_a_second_reading_is_taken_only_when_it_fits_and_is_noted(sheet):
    marks = sheet.mark({"slope": "2,786", "intercept": "13,571"})
    assert (marks["slope"].read, marks["intercept"].read) == ("2.786", "13571")
    assert "2786" in marks["slope"].note


def test_a_wrong_sum_is_followed_through_every_later_part(sheet):
    answers = {"sum_ty": "-70", "intercept": "12.57", "slope": "-2.5", "direction": "falling"}
    answers |= {"equation": "y = 12.57 - 2.5t", "trend.1": "20.07", "forecast": "2.57"}
    assert sheet.verdicts(answers) == {
        **dict.fromkeys(["slope", "direction", "equation", "trend.1"], "follow_through"),
        **{"sum_ty": "wrong", "intercept": "correct", "forecast.1": "follow_through"},
    }


def test_a_second_slip_costs_again(sheet):
    verdicts = sheet.verdicts({"slope": "2.5", "forecast": "22.97"})
    assert verdicts == {"slope": "wrong", "forecast.1": "wrong"}


def test_an_equation_supplies_its_coefficients_but_does_not_excuse_itself(sheet):
    verdicts = sheet.verdicts({"equation": "y = 10 + 2t", "forecast": "18"})
    assert verdicts == {"equation": "wrong", "forecast.1": "follow_through"}
    verdicts = sheet.verdicts({"slope": "2", "equation": "y = 12.57 + 2t"})
    assert verdicts == {"slope": "wrong", "equation": "follow_through"}


def test_a_slope_of_zero_earns_no_follow_through(sheet):
    marks = sheet.mark({"intercept": "12.57", "slope": "0", "forecast": "12.57"})
    assert marks["forecast.1"].verdict == "wrong"
    assert "no work" in marks["forecast.1"].note


def test_a_column_splits_its_points_and_may_come_as_a_list(sheet):
    marks = sheet.mark({"trend": "4.2; 6.99; 9.78; ; 15.36; 99; 20.94"})
    assert sum(mark.points for mark in marks.values()) == Fraction(5, 7)


def test_a_cell_and_a_list_that_disagree_go_to_review(sheet):
    marks = sheet.mark({"trend": "4.2 6.99 9.78 12.57 15.36 18.15 20.94", "trend.2": "7.5"})
    assert (marks["trend.1"].verdict, marks["trend.2"].verdict) == ("correct", "unreadable")


def test_the_marking_table_sets_credits_decimals_and_tolerance():
    marking = {"imprecise": 0.25, "follow_through": 0.75, "mistakes": {"sign": 0.5}}
    answers = {"sum_ty": "-78", "intercept": "12.6", "slope": "-2.79"}
    marks = Sheet(SALES, marking=marking).mark(answers)
    assert [marks[name].points for name in answers] == [0.5, 0.25, 0.75]
    assert Sheet(SALES, marking={"decimals": 1}).verdicts({"slope": "2.7"}) == {"slope": "correct"}
    tolerant = Sheet(SALES, marking={"tolerance": 0.05})
    assert tolerant.window("slope") == (Fraction("2.73"), Fraction("2.84"))


@pytest.mark.parametrize(
    ("forecast", "verdict"),
    [
        ("136.70", "wrong"),
        ("136.90", "follow_through"),  # 10 + 6.345 × 20
        ("137.19", "follow_through"),  # 10 + 6.3595 × 20
        ("137.30", "wrong"),
    ],
)
def test_follow_through_allows_only_for_digits_that_rounding_can_hide(forecast, verdict):
    sheet = Sheet(SALES | {"coding": "from_one", "forecast": [13]})
    verdicts = sheet.verdicts({"slope": "6.35", "intercept": "10.00", "forecast": forecast})
    assert verdicts["forecast.13"] == verdict


def test_a_slip_is_followed_past_a_later_answer_that_is_right(sheet):
    # The forecast is 12.57 + 4 × 70 / 28.
    answers = {"sum_ty": "70", "intercept": "12.57", "slope": "2.79", "forecast.1": "22.57"}
    verdicts = sheet.verdicts(answers)
    assert list(verdicts.values()) == ["wrong", "correct", "correct", "follow_through"]


@pytest.mark.parametrize("scheme", ["answers", "method"])
def test_a_mistake_that_is_made_in_each_cell_costs_each_cell(scheme):
    question = {"kind": "smoothing", "data": [10, 20, 30, 20, 40], "alpha": 0.2}
    # Each is 0.8 of the last value and 0.2 of the last forecast.
    answers = {"fitted": "10 18 27.6 21.52", "forecast": "36.30"}
    verdicts = Sheet(question, marking={"scheme": scheme}).verdicts(answers)
    assert list(verdicts.values()) == ["correct", *["swapped_weights"] * 3, "follow_through"]
