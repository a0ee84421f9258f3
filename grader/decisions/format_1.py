"""Format 1 kept bare marks in overrides.json, and extensions in the homework database.

Neither is changed by reading it. The two become one record when overrides.json is next replaced,
in a single step, so an interruption leaves either the old pair or the new record.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from typing import Any

from generator.errors import InputError
from generator.files.tables import read_table
from grader.decisions.decision import Decision
from grader.decisions.grounds import Answers, Grounds, as_fraction
from grader.homework import database
from grader.review import covers

EMPTY: Mapping[str, Any] = {"format": 1, "overrides": ()}
SOURCE = "format 1"
BLANK = "(blank)"  # As an answer, where an empty one means that the answer is not known.
DETAILS = ("student", "field", "given", "maximum")


def decisions(stored: Mapping[str, Any], folder: Path, results: Path | None) -> list[Decision]:
    overridden, extensions = _from_database(folder / database.FILE_NAME)
    places = filter(None, (results, folder / "results") if stored["overrides"] else ())
    last_run = next(filter(None, map(_last_run, places)), {})
    found = [*(_mark(each, overridden, last_run) for each in stored["overrides"]), *extensions]
    return [Decision(number=k, source=SOURCE, **each) for k, each in enumerate(found, 1)]


def _mark(
    stored: Mapping[str, str],
    overridden: Mapping[tuple[str, str], str],
    last_run: Mapping[str, Mapping[str, tuple[str, Fraction]]],
) -> dict[str, Any]:
    """What it was made on is pieced together from whatever format 1 did keep."""
    student, field = str(stored["student"]), str(stored["field"])
    marked = {f: each for f, each in last_run.get(student, {}).items() if covers(field, f)}
    answers: Answers | None = {f: g for f, (g, _) in marked.items() if g} if marked else None
    if answer := str(stored["answer"]) or overridden.get((student, field)):
        answers = {} if answer == BLANK else {field: answer}
    maximum = sum((most for _, most in marked.values()), Fraction(0)) or None
    maximum = as_fraction(stored["out_of"]) if stored["out_of"] else maximum
    grounds = Grounds(answers=answers, maximum=maximum)
    about = {"student": student, "action": "points", "field": field, "grounds": grounds}
    return about | {"value": str(stored["points"]), "comment": str(stored["comment"])}


def _from_database(path: Path) -> tuple[dict[tuple[str, str], str], list[dict[str, Any]]]:
    """The answers that marks were set for on the instructor's page, and the extensions."""
    if not path.exists():
        return {}, []
    with database.reporting_damage(path), closing(database.connect(path)) as connection:
        if not database.has_schema(connection):
            return {}, []
        rows = connection.execute("SELECT student, field, answer FROM overridden")
        return {(s, field): text or BLANK for s, field, text in rows}, list(_extensions(connection))


def _extensions(connection: sqlite3.Connection) -> Iterator[dict[str, Any]]:
    sql = "SELECT student, variant, extension FROM students WHERE extension NOT NULL ORDER BY rowid"
    for student, variant, until in connection.execute(sql):
        yield {"student": student, "variant": variant, "action": "deadline", "value": until}


def _last_run(results: Path) -> dict[str, dict[str, tuple[str, Fraction]]]:
    """By student and field: the answer and the maximum."""
    found = defaultdict[str, dict[str, tuple[str, Fraction]]](dict)
    path = results / "details.csv"
    try:
        table = read_table(path, lambda cells: set(DETAILS) <= set(cells), "", lambda said: None)
        columns = [table.column([name]) for name in DETAILS]
        for row in table.rows:
            student, field, given, most = map(row.cell, columns)
            worth = Fraction(float(most.replace(",", "."))).limit_denominator(1000)
            found[student.removeprefix("'")][field] = given, worth
    except (InputError, ValueError, OverflowError):
        return {}
    return found
