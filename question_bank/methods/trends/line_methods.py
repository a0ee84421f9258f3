"""The other ways that textbooks take from a table's totals to the least-squares line."""

from dataclasses import dataclass
from functools import partial

from question_bank.core.column import Column
from question_bank.core.formula import Formula, Noted, Step, Sum
from question_bank.core.working import Working


@dataclass(frozen=True)
class Totals:
    """Of the explanatory column x, which may be time, and of the values y."""

    n: Formula
    x: Formula
    y: Formula
    xy: Formula
    xx: Formula


def add_covariance_methods(w: Working, slope: Step, sums: Totals, extra_places: int = 0) -> None:
    """Covariance over variance, of a population or of a sample."""
    noted = partial(Noted, extra_places=extra_places)
    sxy, sxx = sums.xy - sums.x * sums.y / sums.n, sums.xx - sums.x**2 / sums.n
    for divisor in (sums.n, sums.n - 1):
        w.also({slope: noted(sxy / divisor) / noted(sxx / divisor)})


def add_methods_from_means(
    w: Working, slope: Step, sums: Totals, mean_y: Formula, extra_places: int
) -> None:
    noted = partial(Noted, extra_places=extra_places)
    n, x, xy, xx = sums.n, sums.x, sums.xy, sums.xx
    mean_x = noted(x / n)
    # Covariance over variance, as French books have them.
    covariance = noted(noted(xy / n) - noted(mean_x * mean_y))
    w.also({slope: covariance / noted(noted(xx / n) - noted(mean_x**2))})
    w.also({slope: noted(xy - n * mean_x * mean_y) / noted(xx - n * mean_x**2)})
    # From the normal equations: by substitution, or with each divided through.
    w.also({slope: noted(xy - mean_y * x) / noted(xx - mean_x * x)})
    w.also({slope: (noted(xy / x) - mean_y) / (noted(xx / x) - mean_x)})


def add_line_methods(
    w: Working, intercept: Step, slope: Step, sums: Totals, extra_places: int = 0
) -> None:
    """Where ∑x is 0, all but the covariance come down to the short formulas."""
    noted = partial(Noted, extra_places=extra_places)
    n, x, y, xy, xx = sums.n, sums.x, sums.y, sums.xy, sums.xx
    add_covariance_methods(w, slope, sums, extra_places)
    add_methods_from_means(w, slope, sums, noted(y / n), extra_places)
    # From the normal equations, by a multiple of the first.
    mean_x = noted(x / n)
    w.also({slope: noted(xy - mean_x * y) / noted(xx - mean_x * x)})
    w.also({intercept: (xy - slope * xx) / x})
    # With the slope eliminated, the intercept comes first.
    factor = noted(xx / x)
    for first in ((y * xx - x * xy) / (n * xx - x**2), (xy - factor * y) / (x - factor * n)):
        w.also({intercept: first, slope: (y - n * intercept) / x})
        w.also({intercept: first, slope: (xy - x * intercept) / xx})


def sum_of_squares(errors: Column[Formula]) -> Sum:
    return Sum([Noted(Noted(error, like="error") ** 2, like="square") for error in errors])


def sum_of_products(
    x: Column[Formula], mean_x: Formula, y: Column[Formula], mean_y: Formula
) -> Sum:
    """∑(x − x̄)(y − ȳ), by a table of deviations from the means."""
    products = (x - mean_x) * (y - mean_y)
    return Sum([Noted(cell, like="product") for cell in products])
