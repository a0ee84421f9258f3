"""Scripts at the edge between right and wrong, under either scheme."""

import pytest

from tests.support import Sheet

# With t = −3 ... 3 the line is 42 + 5.714t, since ∑y = 294, ∑ty = 160 and ∑t² = 28.
LINE = {"kind": "least_squares", "data": [27, 28, 35, 44, 48, 52, 60]}
EXPONENTIAL = {"kind": "curve", "shape": "exponential"}
RIVALS = {"data": [10, 14, 15, 21, 25], "models": [[11, 12, 17, 21, 25], [10, 13, 17, 22, 24]]}


@pytest.fixture(params=["answers", "method"])
def sheet_of(request):
    return lambda question, **more: Sheet(question | more, marking={"scheme": request.param})


def line_script(intercept, slope, times):
    """The equation, the trend values and the next forecast, carried on without a slip."""
    *trend, forecast = (f"{intercept + slope * t:.2f}" for t in times)
    line = {"intercept": intercept, "slope": slope, "equation": f"y = {intercept} + {slope}t"}
    return line | {"trend": "; ".join(trend), "forecast": forecast}


def losses(marks):
    lost = (pair for pair in marks.items() if pair[1].given and pair[1].points < pair[1].maximum)
    return {name: (mark.mistake or mark.verdict, mark.points) for name, mark in lost}


def test_a_whole_power_is_exact(sheet_of):
    # 50.54 / 1.12 is exactly 45.125.
    sheet = sheet_of(EXPONENTIAL, data=[36, 41, 44, 51, 56, 63, 72])
    answers = {"c.0": "50.54", "c.1": "1.12", "trend.3": "45.13"}
    assert sheet.verdicts(answers) == dict.fromkeys(answers, "correct")
    assert sheet.key()["trend.3"] == "45.13"


def test_an_answer_inside_its_printed_window_is_correct_whatever_comes_after(sheet_of):
    sheet = sheet_of(EXPONENTIAL, data=[43, 37, 33, 28, 24, 19, 17])
    coefficients = {"c.0": "27.32", "c.1": "0.85"}
    for answers in (coefficients, coefficients | {"forecast.1": "14.25"}):
        assert sheet.verdicts(answers) == dict.fromkeys(answers, "correct")


def test_a_slope_from_a_rounded_covariance_is_correct(sheet_of):
    # 22.86 / 4 is 5.715.
    sheet = sheet_of(LINE, coding="from_one")
    verdicts = [sheet.verdicts({"slope": slope})["slope"] for slope in ("5.72", "5.73")]
    assert verdicts == ["correct", "wrong"]


def test_a_forecast_with_t_from_another_coding_earns_nothing(sheet_of):
    marks = sheet_of(LINE).mark({"intercept": "42", "slope": "5.71", "forecast": "87.68"})  # t = 8
    assert losses(marks) == {"forecast.1": ("wrong_period", 0)}


def test_the_mean_for_an_intercept_is_no_other_coding_unless_the_whole_script_is(sheet_of):
    sheet = sheet_of(LINE, coding="from_one")
    marks = sheet.mark(line_script(42, 5.71, range(1, 9)))
    assert losses(marks) == {"intercept": ("mean_as_intercept", 0)}
    marks = sheet.mark(line_script(42, 5.71, range(-3, 5)))
    assert losses(marks) == {"intercept": ("other_coding", 0.5)}


@pytest.mark.parametrize(
    ("intercept", "slope", "times"),
    [
        (36.29, 5.71, range(-2, 6)),  # 42 − 5.714
        (59.14, 5.71, range(-6, 2)),  # 42 + 3 × 5.714
        (19.14, 1.14, range(5, 45, 5)),  # 42 − 20 × 5.714 / 5
    ],
)
def test_any_coding_takes_any_origin_and_step(sheet_of, intercept, slope, times):
    sheet = sheet_of(LINE, coding="any")
    for answers in ({"intercept": intercept, "slope": slope}, line_script(intercept, slope, times)):
        assert set(sheet.verdicts(answers).values()) == {"correct"}


def test_an_impossible_value_is_never_followed(sheet_of):
    # n − k is 3 and 2, and the variance of y is 35.5.
    answers = {"sse": "-5; -8", "variance": "-1.67; -4", "adjusted_r2": "1.05; 1.11", "best": "2"}
    marks = sheet_of({"kind": "theil", **RIVALS}).mark(answers)
    assert sum(mark.points for mark in marks.values()) == 0
    assert "impossible" in marks["variance.1"].note


def test_the_short_formulas_off_centre_are_charged_once(sheet_of):
    # With t = −2 ... 3, ∑y / n is 35.6 / 6 and ∑ty / ∑t² is 22.4 / 19.
    sheet = sheet_of(LINE, data=[6.5, 5.3, 4.3, 6.1, 5.6, 7.8], coding="any")
    script = line_script(5.93, 1.18, range(-2, 5))
    marks = sheet.mark({name: script[name] for name in ("equation", "trend", "forecast")})
    assert losses(marks) == {"equation": ("shortcut_uncentred", 0)}
    assert not any(mark.mistake == "skipped_zero" for mark in marks.values())


def test_ten_times_the_slope_is_no_swap_although_it_equals_the_intercept():
    # ∑y = 287 and ∑ty = 1230, so b = 82/28 = 2.93 and a = 41 − 4b = 29.29.
    data = [30, 36, 41, 40, 44, 47, 49]
    sheet = Sheet({"kind": "least_squares", "data": data, "coding": "from_one"})
    assert sheet.verdicts({"slope": "29.29", "intercept": "-76.16"})["slope"] == "decimal_point"
    swapped = sheet.verdicts({"slope": "29.29", "intercept": "2.93"})
    assert "swapped_coefficients" in swapped.values() and "decimal_point" not in swapped.values()
