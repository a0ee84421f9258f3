"""One student's answers as lines such as `q1.slope = 2.79`."""

import re
from collections.abc import Iterator

from generator.errors import quoted
from generator.files.headings import VERSION, people_columns
from generator.files.rows import trimmed
from grader.reading.answers import Typed
from grader.reading.characters import is_blank
from grader.scripts.entries import Entry
from grader.scripts.formats.names import FieldNames

LINE = re.compile(r"(?:[-*•] )?([^=:＝]{1,80})[=:＝](.*)")
LONGEST_SCRIPT = 2**20


def read_script(text: str, label: str, names: FieldNames) -> Entry | None:
    """None where no line starts with a field, as in a table."""
    if len(text) > LONGEST_SCRIPT:
        return None
    lines = list(_lines(text, names))
    answers = [(name, value) for key, value in lines if (name := names.exactly(key))]
    if not answers:
        return None
    others = [(key, value) for key, value in lines if not names.exactly(key)]
    keys, values = [key for key, _ in others], [value for _, value in others]
    people, version = people_columns(keys), VERSION.column(keys)
    unread = [
        f"{key} = {value}" if key else value
        for k, (key, value) in enumerate(others)
        if k not in (*people.columns, version) and (key or re.search(r"\d", value))
    ]
    return Entry(
        source=label,
        student="".join(values[k] for k in people.ids),
        version="" if version is None else values[version],
        cells=[(name, Typed(value)) for name, value in answers if not is_blank(value)],
        email="".join(values[k] for k in people.emails[:1]),
        name=" ".join(values[k] for k in people.names),
        path=label,
        origin=label,
        doubt=f"These lines were not read: {', '.join(map(quoted, unread[:20]))}."
        if unread
        else "",
    )


def _lines(text: str, names: FieldNames) -> Iterator[tuple[str, str]]:
    """Each key with its value, which runs to the next key. An empty line ends all but prose."""
    key, value = "", list[str]()
    for line in map(trimmed, text.splitlines()):
        if line.startswith("#"):
            continue
        start = _start(line, names)
        if not start and (names.exactly(key) if line else names.is_prose(key)):
            value.append(line)
            continue
        if key or any(value):
            yield key, "\n".join(value).strip()
        key, value = (start[0], [start[1]]) if start else ("", [line])
    if key or any(value):
        yield key, "\n".join(value).strip()


def _start(line: str, names: FieldNames) -> tuple[str, str] | None:
    """A line of working, such as `b = 78/28`, starts nothing."""
    match = LINE.fullmatch(line)
    if match is None:
        return None
    key = trimmed(match[1])
    is_about_student = people_columns([key]).columns != {None} or VERSION.columns([key])
    is_key = names.exactly(key) or is_about_student or ("." in key and names.names_a_question(key))
    return (key, trimmed(match[2])) if is_key else None
