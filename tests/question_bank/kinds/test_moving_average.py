import numpy as np
import pytest
from statsmodels.tsa.filters.filtertools import convolution_filter

from tests.support import Sheet

QUARTERS = [10, 14, 20, 12, 14, 18, 24, 16, 18, 20, 30, 18]


def sheet_of(data, **options):
    return Sheet({"kind": "moving_average", "data": data, **options})


def test_the_textbooks_three_year_averages():
    sheet = sheet_of([10, 8, 12, 16, 14, 18, 22, 20], window=3)
    assert [sheet.exact(f"average.{i}") for i in range(2, 8)] == [10, 12, 14, 16, 18, 20]


def test_the_textbooks_centred_quarters_have_only_one_right_answer():
    sheet = sheet_of(QUARTERS, period=4, ask=["uncentred", "total", "average"])
    assert [sheet.exact(name) for name in ("uncentred.2", "uncentred.3", "total.3")] == [
        56,
        60,
        116,
    ]
    assert sheet.window("average.3") == (14.5, 14.5)
    assert sheet.verdicts({"average.3": "14"}) == {"average.3": "not_centred"}
    assert sheet.verdicts({"average.3": "29"}) == {"average.3": "wrong_divisor"}


@pytest.mark.parametrize(
    "weights", [[1] * 3, [1] * 4, [1] * 7, [1] * 12, [1, 2, 1], [1, 2, 3, 4, 5]]
)
def test_averages_agree_with_statsmodels(weights):
    y = np.random.default_rng(len(weights)).normal(0, 40, 30).round(1)
    centred = weights if len(weights) % 2 else np.convolve(weights, [1, 1])
    theirs = convolution_filter(y, np.array(centred[::-1]) / sum(centred))
    sheet = sheet_of(y.tolist(), weights=weights, ask=["average"])
    expected = {f"average.{i}": value for i, value in enumerate(theirs, 1) if not np.isnan(value)}
    assert {name: float(sheet.exact(name)) for name in sheet.fields} == pytest.approx(expected)


def test_the_hours_of_a_working_week_are_labelled_by_day():
    sheet = Sheet({"kind": "moving_average", "hours": [8, 10, 12, 14]})
    label = sheet.exercise.working.series["y"].label
    assert [sheet.words.plain(label(i)) for i in (1, len(sheet.y))] == ["Mon 8:00", "Fri 14:00"]
