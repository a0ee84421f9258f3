"""The slips of the pen that turn one number into another."""

from fractions import Fraction

from question_bank.core.rounding import decimal_text, places_of

LARGEST_SHIFT = 2
# Nobody writes such a number out, but a wild growth factor to a high power comes to far more.
LARGEST_WRITTEN = 10**20


def is_pen_slip(written: Fraction, right: Fraction) -> bool:
    """A lost sign, two digits swapped, one wrong digit, or a moved point."""
    if is_turned(written, right):
        return True
    shifts = (Fraction(10) ** k for k in range(-LARGEST_SHIFT, LARGEST_SHIFT + 1) if k)
    return len(_differences(written, right)) == 1 or any(written == right * k for k in shifts)


def is_turned(written: Fraction, right: Fraction) -> bool:
    """A lost sign, or two neighbouring digits swapped. Chance seldom gives either."""
    if written == -right:
        return written != 0
    # Swapping digits changes a number by a multiple of 9.
    if (written - right).numerator % 9:
        return False
    differences = _differences(written, right)
    if len(differences) != 2:
        return False
    (first, a, b), (second, c, d) = differences
    return second == first + 1 and (a, b) == (d, c)


def _differences(written: Fraction, right: Fraction) -> list[tuple[int, str, str]]:
    if written * right <= 0 or max(abs(written), abs(right)) > LARGEST_WRITTEN:
        return []
    places = max(places_of(written), places_of(right))
    one, other = (decimal_text(abs(each), places).replace(".", "") for each in (written, right))
    pairs = zip(one.zfill(len(other)), other.zfill(len(one)), strict=True)
    return [(k, a, b) for k, (a, b) in enumerate(pairs) if a != b]
