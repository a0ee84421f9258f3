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
from typing import Any, NamedTuple, get_args

from generator.assignment import read_assignment
from generator.errors import InputError
from generator.exam.marking import Marking
from generator.files.tables import read_table
from grader.decisions.decision import Decision
from grader.decisions.grounds import Grounds
from grader.homework import database
from grader.marking.judgement import Verdict
from grader.review import covers

EMPTY: Mapping[str, Any] = {"format": 1, "overrides": ()}
SOURCE = "format 1"
BLANK = "(blank)"  # As an answer, where an empty one means that the answer is not known.
DETAILS = ("student", "field", "given", "verdict", "mistake", "maximum")


def decisions(stored: Mapping[str, Any], folder: Path, results: Path | None) -> list[Decision]:
    overridden, extensions = _from_database(folder / database.FILE_NAME)
    last_run: Mapping[str, Mapping[str, _Row]] = {}
    if stored["overrides"]:
        marking = read_assignment(folder).exam.marking
        last_run = _last_run(results or folder, marking) or _last_run(folder / "results", marking)
    found = [*(_mark(each, overridden, last_run) for each in stored["overrides"]), *extensions]
    return [Decision(number=k, source=SOURCE, **each) for k, each in enumerate(found, 1)]


class _Row(NamedTuple):
    """Of details.csv."""

    given: str
    automatic: Fraction
    maximum: Fraction


def _mark(
    stored: Mapping[str, str],
    overridden: Mapping[tuple[str, str], str],
    last_run: Mapping[str, Mapping[str, _Row]],
) -> dict[str, Any]:
    """What it was made on is pieced together from whatever format 1 did keep."""
    student, field = str(stored["student"]), str(stored["field"])
    rows = {name: row for name, row in last_run.get(student, {}).items() if covers(field, name)}
    known: dict[str, Any] = {}
    if rows:
        known["answers"] = {name: row.given for name, row in rows.items() if row.given}
        known["automatic"] = sum(row.automatic for row in rows.values())
        known["maximum"] = sum(row.maximum for row in rows.values()) or None
    if answer := str(stored["answer"]) or overridden.get((student, field)):
        answers = {} if answer == BLANK else {field: answer}
        known = known if answers == known.get("answers") else {"answers": answers}
    if stored["out_of"]:
        known["maximum"] = stored["out_of"]
    grounds = Grounds.model_validate(known)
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


def _last_run(results: Path, marking: Marking) -> dict[str, dict[str, _Row]]:
    """By student and field. Its points are those after any mark by hand, so verdicts stand in."""
    found, path = defaultdict[str, dict[str, _Row]](dict), results / "details.csv"
    try:
        table = read_table(path, lambda cells: set(DETAILS) <= set(cells), "", lambda said: None)
        columns = [table.column([name]) for name in DETAILS]
        for row in table.rows:
            student, field, given, verdict, mistake, most = map(row.cell, columns)
            if verdict not in get_args(Verdict):
                return {}
            worth = Fraction(float(most.replace(",", "."))).limit_denominator(1000)
            automatic = worth * marking.credit(verdict, mistake)
            found[student.removeprefix("'")][field] = _Row(given, automatic, worth)
    except (InputError, ValueError, OverflowError):
        return {}
    return found
