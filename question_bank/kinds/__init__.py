"""The kinds of exercise. Each module here holds one, and is found by its name."""

import importlib
import pkgutil
from functools import cache

from question_bank.question import Question


@cache
def kind_names() -> tuple[str, ...]:
    return tuple(module.name for module in pkgutil.iter_modules(__path__))


def kind_named(name: str) -> type[Question]:
    """The class `LeastSquares` for the name `least_squares`."""
    if name not in kind_names():
        raise KeyError(name)
    module = importlib.import_module(f"{__name__}.{name}")
    kind: type[Question] = getattr(module, name.title().replace("_", ""))
    return kind
