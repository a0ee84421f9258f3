"""Whom and what an instruction is about, or an error that says why that is not clear."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from generator.assignment import Record
from generator.errors import InputError, quoted, suggestion
from generator.exam.model import Exam
from generator.workers import Workers
from grader.decisions.decision import (
    AUTO,
    CLASS,
    EXCUSED,
    MATTERS,
    OK,
    Decision,
    Matter,
)
from grader.decisions.instructions import Instruction
from grader.marked_script import mark_scripts
from grader.review import TOTAL, ReviewItem, covers
from grader.roll import Roll
from question_bank.pool import Pool

LONGEST_COMMENT = 5000
# In a row of review about an attempt, this chooses it.
COUNT = "count"
Details = dict[str, Any]


class Checker:
    def __init__(self, roll: Roll) -> None:
        self.roll, self.assignment = roll, roll.assignment
        self.exam, self.find = roll.assignment.exam, roll.find
        self._maxima: dict[str, Mapping[str, Fraction]] = {}

    def topic(self, given: Instruction) -> Decision:
        """Whom and what it is about, spelt as the assignment spells them. It has no value yet."""
        if len(given.comment) > LONGEST_COMMENT:
            fix = f"Keep it to {LONGEST_COMMENT} characters."
            raise given.error("the comment is too long", fix)
        about, seen = self._about(given), given.seen
        if list(seen.answers or ()) == [given.what]:  # Under the name as the assignment spells it.
            text = (seen.answers or {})[given.what]
            seen = seen.model_copy(update={"answers": {about.get("field", TOTAL): text}})
        about |= {"comment": given.comment, "grounds": seen}
        about["file"], about["file_row"] = given.digests
        return Decision(number=0, source=given.source, value=AUTO, **about)

    def student(self, given: Instruction) -> str:
        name = given.student.strip()
        records = self.find.by_id(name) or self.find.email(name)
        if len(records) == 1:
            return records[0].id
        if not records and name and (case := self.roll.case_of(name)):
            return case.sitter.id
        if name and self.assignment.versions:  # There is no roster to look in.
            return name.removeprefix("'")
        if records:
            cause = f"{quoted(name)} fits {' and '.join(record.id for record in records)}"
        else:
            cause = f"{quoted(name)} is not on the roster" if name else "it names no student"
        raise given.error(cause, "Give the id as the roster has it.")

    def names(self, student: str) -> dict[str, str]:
        """Of all that they can be given points for, by the same without capitals."""
        return {name.casefold(): name for r in self._sheets(student) for name in self._most(r)}

    def maximum(self, decision: Decision) -> Fraction:
        """What its field is worth today, without anything that is dropped."""
        sheet = self._marked_sheet(decision.student)
        marking, field = sheet.marking(self.exam), decision.field
        questions = [each.as_issued(sheet.issued[each.id]) for each in self.exam.question]
        parts = ((f"{q.id}.{p}", q.points_of(p)) for q in questions for p in set(q.asked))
        within = [worth * (not marking.drops(n)) for n, worth in parts if covers(field, n)]
        return sum(within, Fraction(0)) if within else self.most_for(decision)

    def _about(self, given: Instruction) -> Details:
        word, listed = given.value.strip().casefold(), given.listed
        is_class = given.student.casefold() == CLASS and not self.find.by_id(given.student)
        if is_class or (listed and listed.kind == "class"):
            return self._about_class(given)
        if listed and word in ("", OK) and listed.kind in ("file", "unknown"):
            return _about_row(given, listed)
        try:
            return self._about_student(given, word)
        except InputError:
            # Such as an answer to a field that is not on the sheet.
            if listed and (not word or (word == OK and listed.kind == "doubt")):
                return _about_row(given, listed)
            raise

    def _about_student(self, given: Instruction, word: str) -> Details:
        student = self.student(given)
        records = () if self.assignment.versions else self.find.exact(student)
        who = {"student": student, "variant": records[0].first_variant if records else ""}
        names = self.names(student)
        field = names.get(given.what.casefold())
        matter = None if field else _matter(given, names)
        if not word and (matter or field == TOTAL):
            row = given.listed.name if given.listed else ""
            return who | {"action": "comment", "review_row": row}
        if field == TOTAL and word in (EXCUSED, COUNT):
            matter = "late" if word == EXCUSED else "attempt"
        if matter:
            return who | {"action": matter}
        if word and field and (case := self.roll.case_of(student)):
            who["page"] = given.page or " ".join(case.pages_under(field))
        return who | {"action": {"": "comment", OK: "ok"}.get(word, "points"), "field": field}

    def _about_class(self, given: Instruction) -> Details:
        word = given.value.strip().casefold()
        if word not in ("", OK, AUTO):
            fix = f"Give {OK}. To change everybody's marks, see [marking] drop and give."
            raise given.error(f"{quoted(given.value)} cannot be decided for a class", fix)
        return {"action": "ok" if word else "comment", "field": given.what.removeprefix("'")}

    def _sheets(self, student: str) -> list[Record]:
        case = self.roll.case_of(student)
        own = [claim.record for claim in case.sitter.claims] if case else []
        if self.assignment.versions and not own:  # Only answers tell which version was theirs.
            return list(self.assignment.students)
        return [*own, *(case.sitter.record.sheets if case else ())]

    def _marked_sheet(self, student: str) -> Record:
        """After a retake or a swap, the alternatives of a student's sheets may differ."""
        case = self.roll.case_of(student)
        if case and case.sitter.claims and any(isinstance(q, Pool) for q in self.exam.question):
            return mark_scripts(self.exam, [case], Workers())[0].record
        return case.sitter.record if case else self.assignment.students[0]

    def _most(self, record: Record) -> Mapping[str, Fraction]:
        if record.variant not in self._maxima:
            self._maxima[record.variant] = _maxima(self.exam, record)
        return self._maxima[record.variant]

    def most_for(self, topic: Decision) -> Fraction:
        sheets = self._sheets(topic.student)
        return max(self._most(record).get(topic.field, Fraction(0)) for record in sheets)


def _about_row(given: Instruction, listed: ReviewItem) -> Details:
    """A row that concerns no field of a student's sheet can only be noted."""
    action = "ok" if given.value else "comment"
    return {"action": action, "field": listed.source, "review_row": listed.name}


def _matter(given: Instruction, fields: Mapping[str, str]) -> Matter:
    """A question may have the id `bonus`. Then `total.bonus` still names the matter."""
    name = given.what.casefold().removeprefix(f"{TOTAL}.").replace("-", "_")
    for matter in MATTERS:
        if matter == name:
            return matter
    cause = f"{quoted(given.what)} is not a field of this student's sheet"
    raise given.error(cause, suggestion(given.what, [*fields.values(), *MATTERS]))


def _maxima(exam: Exam, record: Record) -> dict[str, Fraction]:
    maxima = {TOTAL: exam.maximum}
    for exercise in record.exercises(exam):
        question = exercise.question
        maxima[question.id] = question.maximum
        maxima |= {f"{question.id}.{part}": question.points_of(part) for part in question.asked}
        maxima |= {exercise.full_name(field): worth for field, worth in exercise.points.items()}
    return maxima
