"""Where templates are found: ours, and in front of them an instructor's own, in a sandbox."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from jinja2 import (
    BaseLoader,
    ChoiceLoader,
    Environment,
    FunctionLoader,
    PackageLoader,
    PrefixLoader,
    StrictUndefined,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.sandbox import ImmutableSandboxedEnvironment

from question_bank.core.routes import Rule
from templates.text.language import MissingMessage

# Each file's name and text.
OwnTemplates = tuple[tuple[str, str], ...]
REPLACEABLE = (
    "sheet.html",
    "key.html",
    "grid.html",
    "pieces.html",
    "box.html",
    "chart.html",
    "print.css",
)
OWN = "own template "
# Whose attributes a template may read. The question bank's objects lead on to files.
OPEN_PACKAGES = tuple(
    f"{name}." for name in (__package__, "builtins", "jinja2", "markupsafe", "fractions")
)


class TemplateFault(Exception):
    """A fault in an instructor's own template."""

    def __init__(self, name: str, line: int | None, cause: str) -> None:
        super().__init__(name, line, cause)
        self.name, self.line, self.cause = name, line, cause


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        is_open = isinstance(obj, Rule) or f"{type(obj).__module__}.".startswith(OPEN_PACKAGES)
        return is_open and super().is_safe_attribute(obj, attr, value)


@lru_cache(maxsize=8)
def environment(own: OwnTemplates = ()) -> Environment:
    ours, texts = PackageLoader(__package__, "pages"), dict(own)

    def find(name: str) -> tuple[str, str, None] | None:
        return (texts[name], OWN + name, None) if name in texts else None

    loaders: list[BaseLoader] = [FunctionLoader(find), PrefixLoader({"trendsheet": ours}), ours]
    return (_Sandbox if own else Environment)(
        loader=ChoiceLoader(loaders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


def rendered(name: str, own: OwnTemplates, /, **values: Any) -> str:
    with _blaming(own):
        return environment(own).get_template(name).render(**values)


def check_syntax(own: OwnTemplates) -> None:
    with _blaming(own):
        for name, _ in own:
            environment(own).get_template(name)


@contextmanager
def _blaming(own: OwnTemplates) -> Iterator[None]:
    """A template can raise anything. Its innermost line is the one to mend."""
    try:
        yield
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if frame.filename.startswith(OWN)]
        if not own:
            raise
        name = theirs[-1].filename.removeprefix(OWN) if theirs else ""
        raise TemplateFault(name, theirs[-1].lineno if theirs else None, _cause(error)) from None


def _cause(error: Exception) -> str:
    if isinstance(error, TemplateNotFound):
        return f"there is no template {error.name}"
    if isinstance(error, RecursionError):
        return 'it includes itself; ours is named with "trendsheet/" in front'
    if isinstance(error, MissingMessage):
        return f"{error.key!r} is not a known message"
    if isinstance(error, KeyError):
        return f"{error} is not a known message or argument"
    text = error.message if isinstance(error, TemplateSyntaxError) else str(error)
    return (text or type(error).__name__).rstrip(".")
