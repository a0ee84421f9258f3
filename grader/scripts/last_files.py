"""A note of the entries that the last run of `grade` found in files."""

import contextlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from generator.errors import InputError
from generator.files.decoding import read_bytes
from generator.files.writing import replace_all
from grader.reading.answers import Typed
from grader.scripts.entries import Entry
from question_bank.core.text import Text

# With it, a decision made between two runs rests on the same answers as one made in a run.
FILE_NAME = ".last-answers.json"
LARGEST = 2**30


def note_files(folder: Path, entries: Sequence[Entry]) -> None:
    """The assignment's folder may be read-only."""
    path = folder / FILE_NAME
    with contextlib.suppress(OSError):
        if entries or path.exists():
            replace_all({path: as_bytes(entries)})


def last_files(folder: Path) -> Sequence[Entry]:
    """Without the note, a decision rests on no answers, and the next run lists it for review."""
    try:
        return entries_in(read_bytes(folder / FILE_NAME, LARGEST), FILE_NAME)
    except InputError:
        return ()


def as_bytes(entries: Iterable[Entry]) -> bytes:
    return json.dumps([_as_row(entry) for entry in entries]).encode()


def entries_in(content: bytes, file: str) -> list[Entry]:
    try:
        return [_as_entry(row) for row in json.loads(content)]
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        fix = "Restore it from a backup, or move it away."
        raise InputError(file, "", "the file is damaged", fix) from None


def _as_row(entry: Entry) -> dict[str, Any]:
    cells = [(name, t.text, t.problem.key if t.problem else "") for name, t in entry.cells]
    row = {f.name: getattr(entry, f.name) for f in fields(entry)} | {
        "cells": cells,
        "time": entry.time and entry.time.isoformat(),
    }
    return {name: value for name, value in row.items() if value}


def _as_entry(row: dict[str, Any]) -> Entry:
    cells = [(n, Typed(text, Text(key) if key else None)) for n, text, key in row.get("cells", ())]
    time = datetime.fromisoformat(row["time"]) if "time" in row else None
    drawn = tuple((question, code) for question, code in row.get("drawn", ()))
    row.update(cells=cells, time=time, drawn=drawn)
    return replace(Entry("", "", "", ()), **row)
