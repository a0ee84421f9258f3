"""Blanks in place of a student's values, for a working that a whole class can share."""

from collections.abc import Mapping, Sequence
from typing import NoReturn, TypeAlias

from question_bank.core.interval import Interval

# One student's series by name, from which a route fills in the blanks.
Data: TypeAlias = Mapping[str, Sequence[Interval]]


class Blank:
    """Stands where a value would. It can be passed along, and any other use of it is an error."""

    __slots__ = ("index", "series")

    def __init__(self, series: str, index: int) -> None:
        self.series, self.index = series, index

    def _refuse(self, *other: object) -> NoReturn:
        raise TypeError("a blank has no value")

    # Python has no arithmetic or order for it, but would give each of these a silent answer.
    __bool__ = __eq__ = __hash__ = __repr__ = _refuse
