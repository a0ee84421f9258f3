"""Other honest formulas pass, one slip costs once, and answers that dodge the work earn nothing."""

import pytest

from tests.support import Sheet

Y = [12, 15, 14, 19, 22, 21, 27]
IN_TIME = {"kind": "regression", "x": [1, 2, 3, 4, 5, 6, 7], "data": Y}
SCATTERED = {
    "kind": "regression",
    "x": [14, 7, 13, 1, 5, 9, 8],
    "data": [40, 24, 39, 13, 19, 32, 24],
}
FITTED = {"kind": "theil", "data": [48, 43, 39, 37, 32, 29, 25], "parameters": [3]}
RIVALS = {"data": [10, 14, 15, 21, 25], "models": [[11, 12, 17, 21, 25], [10, 13, 17, 22, 24]]}


def losses(question, answers):
    marks = Sheet(question).mark(answers)
    return [name for name, mark in marks.items() if mark.given and mark.points < mark.maximum]


@pytest.mark.parametrize(
    ("question", "answers"),
    [
        # SSE = ∑y² − a∑y − b∑xy
        (SCATTERED, {"slope": "2.22", "intercept": "9.22", "s": "1.94"}),
        # t = r√(n − 2) / √(1 − r²)
        (IN_TIME | {"ask": ["r", "t_slope"]}, {"r": "0.95", "t_slope": "6.80"}),
        # 1 − (1 − R²)(n − 1)/(n − k), with R² cut to 0.93
        (FITTED | {"models": [[46, 43, 38, 34, 34, 32, 26]]}, {"adjusted_r2": "0.90"}),
        # F + αe, with αe cut from −0.939 to −0.93
        ({"kind": "smoothing", "data": [31, 34, 36, 30, 34, 35]}, {"fitted.5": "32.20"}),
    ],
)
def test_another_books_formula_loses_nothing(question, answers):
    assert losses(question, answers) == []


@pytest.mark.parametrize(
    ("question", "answers"),
    [
        (IN_TIME, {"lower.1": "21.06", "prediction.1": "27.85", "upper.1": "34.64"}),
        (
            {"kind": "curve", "shape": "exponential", "coding": "from_one"}
            | {"data": [16, 18, 20, 24, 29, 33, 38]},
            {"c.1": "1.22", "c.0": "11.14"},
        ),
        (
            {"kind": "parabola", "coefficients": [1, -6, 8]},
            {"root.2": "5", "root.1": "2", "vertex.1": "3.5"},
        ),
        (
            {"kind": "moving_average", "data": Y, "weights": [1, 2, 1]},
            {"total.2": "41", "average.2": "13.67"},
        ),
    ],
)
def test_only_the_first_of_these_answers_loses(question, answers):
    assert losses(question, answers) == [next(iter(answers))]


@pytest.mark.parametrize(
    ("question", "answers"),
    [
        (
            {"kind": "theil", **RIVALS},
            {"sse": "0 0", "variance": "0 0", "adjusted_r2": "1 1", "best": "2"},
        ),
        ({"kind": "accuracy", **RIVALS}, {"mse": "4 4", "best": "1"}),
        ({"kind": "moving_average", "data": Y}, {"total": "0 0 0 0 0", "average": "0 0 0 0 0"}),
        (IN_TIME, {"slope": "0", "r2": "0", "f": "0"}),
        ({"kind": "least_squares", "data": Y}, {"intercept": "0", "slope": "1", "forecast": "4"}),
        ({"kind": "smoothing", "data": Y}, {"fitted": "15 14 19 22 21 27", "mse": "0"}),
    ],
)
def test_answers_that_dodge_the_work_earn_nothing(question, answers):
    assert sum(mark.points for mark in Sheet(question).mark(answers).values()) == 0


def test_a_close_fit_on_ordinary_data_can_be_asked():
    sheet = Sheet(
        {"kind": "regression", "x": [60, 61, 62, 63, 65], "data": [3.1, 3.6, 3.8, 4, 4.1]}
    )
    assert set(sheet.verdicts(sheet.key()).values()) == {"correct"}


@pytest.mark.parametrize(
    ("question", "answers"),
    [
        # 99 / 35 = 2.828… per half year is cut to 2.82, and doubled.
        ({"data": [23, 27, 33, 38, 43, 52]}, {"slope": "5.64"}),
        # 32.17 − 2.5 × 2.09 = 26.945 is rounded up, and the slope is added from there.
        ({"data": [28, 30, 32, 28, 34, 41]}, {"trend": "26.95 29.04 31.13 33.22 35.31 37.40"}),
    ],
)
def test_time_in_halves_may_be_worked_in_whole_steps(question, answers):
    assert losses({"kind": "least_squares", "coding": "halves", **question}, answers) == []
