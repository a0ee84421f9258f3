import pytest

from tests.support import Sheet

PARTS = {"trend": [140, 141, 142, 143], "seasonal": [5, -10, -3, 8], "cycle": [-13, -12, -10, -5]}
IRREGULAR, VALUES = [-2, 8, 6, -6], [130, 127, 135, 140]


def exact(part, **options):
    sheet = Sheet({"kind": "components", **options})
    return [sheet.exact(name) for name in sheet.fields if name.startswith(part)]


def test_the_textbooks_additive_table():
    assert exact("value", **PARTS, irregular=IRREGULAR) == VALUES
    assert exact("stripped", **PARTS, irregular=IRREGULAR) == [-10, -14, -7, -3]
    assert exact("missing", **PARTS, data=VALUES) == IRREGULAR


def test_the_multiplicative_model():
    parts = {"model": "multiplicative", "trend": [200], "seasonal": [1.1], "cycle": [0.9]}
    assert exact("value", **parts, irregular=[1.05]) == pytest.approx([207.9])
    assert exact("stripped", **parts, irregular=[1.05], strip="cycle") == [231]
    assert exact("missing", **parts, data=[207.9]) == pytest.approx([1.05])


def test_drawn_factors_are_positive_and_near_one():
    for seed in range(10):
        series = Sheet({"kind": "components", "model": "multiplicative"}, seed=seed).issued.series
        assert all(
            0.55 < f < 1.45 for name in ("seasonal", "cycle", "irregular") for f in series[name]
        )


def test_a_missing_component_is_not_on_the_sheet():
    sheet = Sheet({"kind": "components", "missing": "cycle"})
    assert set(sheet.exercise.working.series) == {"y", "trend", "seasonal", "irregular"}
