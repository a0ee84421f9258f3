"""Student's t and Fisher's F as a printed table gives them."""

from fractions import Fraction
from functools import cache
from statistics import NormalDist

from question_bank.core.rounding import half_up


@cache
def _quantile(confidence: Fraction, freedom: int) -> Fraction:
    """The t that |T| stays under with this probability."""
    import mpmath

    def excess(t: float) -> float:
        tails = mpmath.betainc(freedom / 2, 0.5, 0, freedom / (freedom + t * t), regularized=True)
        return float(tails) - float(1 - confidence)

    return Fraction(float(mpmath.findroot(excess, (0.1, 1000), solver="bisect", tol=1e-20)))


def critical_t(confidence: Fraction, freedom: int) -> Fraction:
    return half_up(_quantile(confidence, freedom), 3)


def critical_f(confidence: Fraction, freedom: int) -> Fraction:
    """With one degree of freedom above the line, F is t²."""
    return half_up(_quantile(confidence, freedom) ** 2, 2)


def critical_z(confidence: Fraction) -> Fraction:
    return half_up(Fraction(NormalDist().inv_cdf(float(1 + confidence) / 2)), 3)
