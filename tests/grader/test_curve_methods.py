"""Curves worked by methods that magnify rounding: they pass, and wrong forecasts still fail."""

from decimal import ROUND_DOWN, Decimal

import numpy
import pytest

from tests.by_hand import to_places
from tests.support import Sheet

SCHEMES = [{"scheme": "answers"}, {"scheme": "method"}]
BENT = [23, 14, 16, 19, 23, 32]  # c2 is exactly 1.75, which keeps the window itself narrow.


def curve(shape, data, marking, **options):
    return Sheet({"kind": "curve", "shape": shape, "data": data, **options}, marking=marking)


def by_dividing_through(y):
    """Each equation is divided by its first coefficient, and every quotient is cut."""
    t = range(1, len(y) + 1)
    rows = [
        [*(sum(u ** (i + j) for u in t) for j in range(3)), sum(u**i * y[u - 1] for u in t)]
        for i in range(3)
    ]

    def reduced(rows):
        top, *rest = [[to_places(Decimal(x) / r[0], 2, ROUND_DOWN) for x in r] for r in rows]
        return [[b - a for a, b in zip(top, row, strict=True)][1:] for row in rest]

    first, second = rows[0], reduced(rows)[0]
    ((factor, total),) = reduced(reduced(rows))
    c2 = to_places(total / factor, 2, ROUND_DOWN)
    c1 = to_places((second[2] - second[1] * c2) / second[0], 2, ROUND_DOWN)
    return to_places((first[3] - first[1] * c1 - first[2] * c2) / first[0], 2, ROUND_DOWN), c1, c2


def script(c):
    return {f"c.{k}": c[k] for k in range(3)} | {"forecast.1": c[0] + 7 * c[1] + 49 * c[2]}


@pytest.mark.parametrize("marking", SCHEMES)
def test_an_uncentred_quadratic_refuses_a_forecast_that_is_half_out(marking):
    sheet = curve("quadratic", BENT, marking, coding="from_one")
    forecast = numpy.polyval(numpy.polyfit(range(1, 7), BENT, 2), 7)
    for shift, verdict in [(0, "correct"), (0.5, "wrong"), (-0.5, "wrong")]:
        given = {"forecast.1": to_places(Decimal(forecast + shift), 2)}
        assert sheet.mark(given)["forecast.1"].verdict == verdict


@pytest.mark.parametrize("marking", SCHEMES)
def test_a_far_forecast_is_correct_after_the_coefficients_that_give_it(marking):
    answers = script(by_dividing_through(BENT))
    sheet = curve("quadratic", BENT, marking, coding="from_one")
    assert set(sheet.verdicts(answers).values()) == {"correct"}
    alone = {"forecast.1": answers["forecast.1"]}
    assert sheet.verdicts(alone) != {"forecast.1": "correct"}
    unasked = curve("quadratic", BENT, marking, coding="from_one", ask=["forecast"])
    assert unasked.verdicts(alone) == {"forecast.1": "correct"}


def test_a_logarithmic_trend_may_round_the_mean_of_y_at_two_places():
    # Each normal equation is divided through, and ȳ = 240 / 7 is cut to 34.28.
    y = [25, 30, 34, 35, 38, 39, 39]
    sheet = curve("logarithmic", y, {})
    logs = [to_places(Decimal(t).ln(), 4, ROUND_DOWN) for t in range(1, 8)]
    products = sum(u * v for u, v in zip(logs, y, strict=True))
    squares = sum(to_places(u * u, 4, ROUND_DOWN) for u in logs)
    of_y, of_log, mean_log = (
        to_places(each, 4, ROUND_DOWN)
        for each in (products / sum(logs), squares / sum(logs), sum(logs) / 7)
    )
    slope = to_places((of_y - Decimal("34.28")) / (of_log - mean_log), 2, ROUND_DOWN)
    assert slope > sheet.window("c.1")[1]
    assert sheet.verdicts({"c.1": slope}) == {"c.1": "correct"}


def test_an_exponential_is_not_started_from_a_rounded_growth_and_grown_by_an_exact_one():
    # 27.58 × 0.95⁻⁵ × 0.95203¹² is 19.76, and the exact forecast is 19.56.
    sheet = curve("exponential", [37, 31, 28, 26, 24, 22], {})
    verdicts = sheet.verdicts({"c.0": "27.58", "c.1": "0.95", "forecast.1": "19.76"})
    assert verdicts == {"c.0": "correct", "c.1": "correct", "forecast.1": "wrong"}
