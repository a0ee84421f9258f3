"""The standard Fraction, compiled. Most of the arithmetic of drawing and marking is done in it.

The two classes mix in any sum, which then has the compiled one. They are slow to compare with each
other, and a compiled one is no instance of the standard class, so what is stored is converted back.
"""

from fractions import Fraction
from typing import TYPE_CHECKING

__all__ = ["Compiled", "compiled", "standard"]

if TYPE_CHECKING:
    Compiled = Fraction
else:
    from quicktions import Fraction as Compiled


def compiled(value: Fraction | int) -> Fraction:
    return value if type(value) is Compiled else Compiled(*value.as_integer_ratio())


def standard(value: Fraction) -> Fraction:
    return Fraction(*value.as_integer_ratio())
