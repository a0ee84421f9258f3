"""One question, built once for a class, and marked for any number of scripts."""

import csv
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

import trendsheet
from tests.students.kinds import KINDS
from tests.students.scripts import Script
from tests.students.sheet import Sheet

QUESTION = "q1"


@dataclass(frozen=True)
class Marked:
    script: Script
    marks: Sequence  # As `grade` gives them.

    @property
    def share(self):
        return sum(mark.points for mark in self.marks) / sum(mark.maximum for mark in self.marks)

    @property
    def lost(self):
        return [mark for mark in self.marks if mark.points < mark.maximum]

    @property
    def codes(self):
        return {mark.mistake for mark in self.marks if mark.mistake}

    def only(self, fields):
        return Marked(self.script, [mark for mark in self.marks if field_of(mark) in fields])


def field_of(mark):
    return mark.field.removeprefix(f"{QUESTION}.")


class Sitting:
    """`folder` must be empty or new. The scheme "answers" is what a file without one has."""

    def __init__(self, folder, kind, options=None, variants=10, scheme="answers", seed=1):
        self.folder, self.name, self.kind = Path(folder), kind, KINDS[kind]
        self.options, self.seed = options or {}, seed
        self.folder.mkdir(parents=True, exist_ok=True)
        exam, roster = self.folder / "exam.toml", self.folder / "roster.csv"
        exam.write_text(_exam({"kind": kind, **self.options}, scheme, seed), encoding="utf-8")
        names = [(f"{i:04d}", f"Student {i:02d}") for i in range(1, variants + 1)]
        _write(roster, [("id", "name"), *names])
        self.built = trendsheet.build(exam, self.folder / "out", roster=roster, format="none")
        self.sheets = _sheets(self.built.folder)
        self._marks = {}

    def __str__(self):
        return " ".join([self.name, *(f"{key}={value}" for key, value in self.options.items())])

    @property
    def is_usual(self):
        """It asks the kind's usual parts, on numbers that differ from student to student."""
        return not {"ask", "coefficients"} & set(self.options)

    def mark(self, scripts):
        """Each round marks one script of each student, and no script is marked twice."""
        scripts, waiting = list(scripts), defaultdict(dict)
        for key in map(_key, scripts):
            if key not in self._marks:
                waiting[key[0]][key] = None
        for keys in zip_longest(*waiting.values()):
            self._mark_round([key for key in keys if key])
        return [Marked(script, self._marks[_key(script)]) for script in scripts]

    def _mark_round(self, keys):
        fields = list(dict.fromkeys(name for sheet in self.sheets for name in sheet.fields))
        rows = [[who, *(dict(given).get(name, "") for name in fields)] for who, given in keys]
        answers = self.folder / "answers.csv"
        _write(answers, [["student", *(f"{QUESTION}.{name}" for name in fields)], *rows])
        graded = trendsheet.grade(self.built.folder, answers)
        marks = {result.student: result.marks for result in graded.students}
        self._marks |= {key: marks[key[0]] for key in keys}


def _key(script):
    return script.sheet.student, tuple(script.answers.items())


def _exam(question, scheme, seed):
    lines = ['title = "Fairness"', f"seed = {seed}"]
    if scheme != "answers":
        lines += ["[marking]", f'scheme = "{scheme}"']
    lines += ["[[question]]", *(f"{key} = {json.dumps(value)}" for key, value in question.items())]
    return "\n".join(lines) + "\n"


def _write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def _read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _sheets(folder):
    stored = json.loads((folder / "assignment.json").read_text(encoding="utf-8"))
    fields, series = defaultdict(list), defaultdict(lambda: defaultdict(list))
    for row in _read(folder / "key.csv"):
        fields[row["student"]].append(row["field"].removeprefix(f"{QUESTION}."))
    for row in _read(folder / "data.csv"):
        series[row["student"]][row["series"]].append(Decimal(row["value"]))

    def sheet(student, issued):
        # The x to predict at is printed in the question, and is in no table.
        at = {"at": list(map(Decimal, issued["series"]["at"]))} if "at" in issued["series"] else {}
        options = stored["exam"]["question"][0]
        return Sheet(student, options, {**series[student], **at}, issued["start"], fields[student])

    return [sheet(each["id"], each["issued"][QUESTION]) for each in stored["students"]]
