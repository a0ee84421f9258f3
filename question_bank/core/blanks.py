"""Blanks in place of a student's values, for a working that a whole class can share."""

from typing import NoReturn


class Blank:
    """Stands where a value would. It can be passed along, and any other use of it is an error."""

    __slots__ = ("index", "series")

    def __init__(self, series: str, index: int) -> None:
        self.series, self.index = series, index

    def refuse(self, *other: object) -> NoReturn:
        raise TypeError("this working looks at a value, so its kind must not say `shares_working`")

    # Python has no arithmetic or order for it, but would give each of these a silent answer.
    __bool__ = __eq__ = __hash__ = __repr__ = refuse
