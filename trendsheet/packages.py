"""Keeps our four other packages apart from a user's own modules of the same names.

A teacher may well have a `grader.py` or a `templates/`, and Python has one module for each name.
So ours are loaded as `trendsheet.grader` and so on, from the folders beside this package:

- Each module of ours gets an `__import__` that reads `grader` as `trendsheet.grader`. Nobody
  else's imports change. Pickles hold the long names, so a new worker process comes here first.
- Where a plain `import grader` would find our folder anyway, as in the tests, it gets the same
  modules and not a second copy.
- A package of ours that was imported before `trendsheet` keeps its plain name, and the long name
  leads to it.

Only import statements are redirected. To name a package in a string, as for `files` or
`PackageLoader`, use `__package__` or `real_name`.
"""

import builtins
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, spec_from_loader
from pathlib import Path
from types import ModuleType
from typing import Any

PACKAGES = ("question_bank", "templates", "generator", "grader")
PREFIX = "trendsheet."
ROOT = Path(__file__).resolve().parent.parent


def _is_ours(package: str, spec: ModuleSpec | None) -> bool:
    origin = spec and spec.origin
    return bool(origin) and Path(str(origin)).parent.resolve() == (ROOT / package).resolve()


def _is_imported(package: str) -> bool:
    """Whether this plain name now stands for our package."""
    return _is_ours(package, getattr(sys.modules.get(package), "__spec__", None))


RENAMED = frozenset(package for package in PACKAGES if not _is_imported(package))


def install() -> None:
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)


def real_name(name: str) -> str:
    """The name under which a module of ours, such as `templates.web`, is loaded."""
    return PREFIX + name if name.partition(".")[0] in RENAMED else name


def _import(
    name: str,
    globals: Mapping[str, object] | None = None,
    locals: Mapping[str, object] | None = None,
    fromlist: Sequence[str] | None = (),
    level: int = 0,
) -> ModuleType:
    package = name.partition(".")[0]
    if level or package not in RENAMED:
        return builtins.__import__(name, globals, locals, fromlist, level)
    module = builtins.__import__(PREFIX + name, globals, locals, fromlist)
    # `import grader.run` binds the name `grader`.
    return module if fromlist else sys.modules[PREFIX + package]


OUR_BUILTINS = vars(builtins) | {"__import__": _import}


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = OUR_BUILTINS
        super().exec_module(module)


class _Alias:
    """Loads nothing: an import returns whatever its loader leaves in `sys.modules`."""

    def __init__(self, real: str) -> None:
        self.real = real

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.real)


class _Finder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        plain = name.removeprefix(PREFIX)
        package = plain.partition(".")[0]
        if name == plain:
            is_alias = package in RENAMED and _leads_to_ours(name, package)
            return _alias(name, PREFIX + name) if is_alias else None
        if package in PACKAGES and package not in RENAMED:
            return _alias(name, plain)
        spec = PathFinder.find_spec(name, [str(ROOT)] if plain in PACKAGES else path)
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path)
        return spec


def _leads_to_ours(name: str, package: str) -> bool:
    """Whether Python, left to itself, would find this plain name in our folder."""
    if name != package:
        return _is_imported(package)
    specs = (finder.find_spec(name, None) for finder in sys.meta_path if finder is not _Finder)
    return _is_ours(package, next(filter(None, specs), None))


def _alias(name: str, real: str) -> ModuleSpec | None:
    loader: Any = _Alias(real)
    return find_spec(real) and spec_from_loader(name, loader)
