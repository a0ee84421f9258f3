"""The kinds of exercise. A module here holds one if it has a class of the same name."""

import importlib
import pkgutil
from functools import cache

from question_bank.question import Question


@cache
def kind_names() -> tuple[str, ...]:
    """This loads every kind. To look for one, use `is_kind`."""
    return tuple(filter(is_kind, _modules()))


def is_kind(name: str) -> bool:
    return _class_in(name) is not None


def kind_named(name: str) -> type[Question]:
    """The class `LeastSquares` for the name `least_squares`."""
    kind = _class_in(name)
    if kind is None:
        raise KeyError(name)
    return kind


@cache
def _modules() -> tuple[str, ...]:
    return tuple(module.name for module in pkgutil.iter_modules(__path__))


def _class_in(name: str) -> type[Question] | None:
    if name not in _modules():
        return None
    module = importlib.import_module(f"{__name__}.{name}")
    found = getattr(module, name.title().replace("_", ""), None)
    return found if isinstance(found, type) and issubclass(found, Question) else None
