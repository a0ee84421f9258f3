"""What an exam starts from: a textbook's example, or a kind from the gallery."""

import tomllib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from grader.practice.skills import OTHER_TOPIC, skills
from question_bank.kinds import kind_named, kind_names
from templates.text.language import language, language_codes
from trendsheet.api.building import new_seed, starter
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.reading import Table, questions_in
from trendsheet.packages import ROOT


class Example(NamedTuple):
    text: str
    title: str
    language: str
    kinds: Sequence[str]


@cache
def examples() -> Mapping[str, Example]:
    return {path.stem: _example(path.read_text(encoding="utf-8")) for path in _example_files()}


def examples_for(code: str) -> Mapping[str, Example]:
    """Those in this language come first."""
    return dict(sorted(examples().items(), key=lambda pair: pair[1].language != code))


def gallery() -> Mapping[str, Sequence[str]]:
    """The kinds of each topic, in the order of a course."""
    topics = {skill.kind: skill.topic for skill in skills().values()}
    grouped: dict[str, list[str]] = {}
    for kind in dict.fromkeys((*topics, *kind_names())):
        grouped.setdefault(topics.get(kind, OTHER_TOPIC), []).append(kind)
    return grouped


def from_example(name: str) -> Document:
    return _as_init_starts(examples()[name].text)


def from_kind(kind: str, code: str) -> Document:
    document = _as_init_starts("")
    document.put(("language",), code)
    document.put(("marking", "scheme"), tomllib.loads(starter())["marking"]["scheme"])
    document.append(("question",), first_keys(kind, document.raw))
    return document


def first_keys(kind: str, exam: Table) -> Table:
    """A kind that is no question until it is filled in has an example, in the exam's language."""
    example = tomllib.loads(f"[[question]]\n{kind_named(kind).EXAMPLE}", parse_float=Decimal)
    code = exam.get("language")
    messages = language(code if code in language_codes() else "en").messages
    return {
        "kind": kind,
        **_translated(example["question"][0], f"compose.example.{kind}", messages),
    }


def _as_init_starts(text: str) -> Document:
    document = Document(text)
    document.put(("seed",), new_seed())
    document.put(("scannable",), True)
    return document


def _translated(value: Any, key: str, messages: Mapping[str, str]) -> Any:
    if isinstance(value, dict):
        return {name: _translated(each, f"{key}.{name}", messages) for name, each in value.items()}
    if isinstance(value, list):
        return [_translated(each, f"{key}.{k}", messages) for k, each in enumerate(value, 1)]
    return messages.get(key, value)


def _example_files() -> list[Path]:
    """In a checkout they lie beside the packages. A wheel installs them as its data."""
    if (ROOT / "pyproject.toml").is_file():
        return sorted((ROOT / "examples").glob("*.toml"))
    installed = metadata.files("trendsheet") or ()
    return sorted(Path(each.locate()) for each in installed if each.match("examples/*.toml"))


def _example(text: str) -> Example:
    raw = tomllib.loads(text)
    kinds = dict.fromkeys(table["kind"] for table in questions_in(raw) if "kind" in table)
    return Example(text, raw.get("title", ""), raw.get("language", "en"), list(kinds))
