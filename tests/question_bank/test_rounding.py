from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from question_bank.core.interval import Interval
from question_bank.core.rounding import cut, decimal_text, half_up

NUMBERS = st.decimals(-1000, 1000, places=6)


def by_decimal(number, places, mode):
    return Fraction(number.quantize(Decimal(1).scaleb(-places), mode))


@given(NUMBERS, st.integers(0, 5))
def test_rounding_and_cutting_agree_with_the_decimal_module(number, places):
    assert half_up(Fraction(number), places) == by_decimal(number, places, ROUND_HALF_UP)
    assert cut(Fraction(number), places) == by_decimal(number, places, ROUND_DOWN)


@given(NUMBERS)
def test_a_carried_value_spans_exactly_the_habits(number):
    habits = [by_decimal(number, p, m) for p in range(2, 7) for m in (ROUND_DOWN, ROUND_HALF_UP)]
    carried = Interval.point(Fraction(number)).carried(2)
    assert (carried.low, carried.high) == (min(habits), max(habits))


def test_ties_go_away_from_zero_and_zero_has_no_sign():
    texts = [decimal_text(Fraction(text), 2) for text in ("2.675", "-0.125", "-0.004")]
    assert texts == ["2.68", "-0.13", "0.00"]
