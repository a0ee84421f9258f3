"""One instruction as a decision, or an error that says what is wrong with it."""

from collections.abc import Callable, Mapping
from datetime import datetime
from fractions import Fraction
from typing import Any, get_args

from generator.assignment import Record
from generator.errors import InputError, quoted, suggestion
from generator.exam.hand_in import DateOrder, HandIn
from generator.exam.model import Exam
from generator.output.listings import points_text
from grader.decisions.decision import (
    AUTO,
    CLASS,
    DRAFT,
    EXCUSED,
    MATTERS,
    OK,
    WITHDRAWN,
    Decision,
    Draft,
    Matter,
)
from grader.decisions.grounds import Grounds
from grader.decisions.instructions import Instruction, read_points
from grader.review import TOTAL, ReviewItem, covers
from grader.roll import Roll
from grader.scripts.formats.times import CLOCK, SERIAL, read_time
from grader.scripts.identities import as_number, western_digits
from grader.scripts.matching import Claim
from question_bank.core.rounding import half_up

LONGEST_COMMENT = 5000
MOST_ATTEMPTS = 100
# In a row of review about an attempt, this chooses it.
COUNT = "count"
Details = dict[str, Any]


class Checker:
    def __init__(self, roll: Roll, drafts: Mapping[str, Draft]) -> None:
        self.roll, self.drafts, self.assignment = roll, drafts, roll.assignment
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

    def valued(self, topic: Decision, given: Instruction) -> Decision:
        word = given.value.strip().casefold()
        if word == AUTO or topic.action == "comment":
            return topic.model_copy(update={"value": word})
        if word == OK:
            return topic.model_copy(update={"value": OK})
        readers: Mapping[str, Callable[[Decision, Instruction], Details]] = {
            "points": self._points,
            "bonus": self._bonus,
            "late": lambda _, given: _only(EXCUSED, given),
            "status": lambda _, given: _only(WITHDRAWN, given),
            "deadline": self._deadline,
            "extra_attempts": self._extra_attempts,
            "attempt": self._attempt,
            "sheet": self._sheet,
        }
        return topic.model_copy(update=readers[topic.action](topic, given))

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

    def maximum(self, decision: Decision) -> Fraction:
        """What its field is worth today, without anything that is dropped."""
        marking, field = self.exam.marking, decision.field
        parts = ((f"{q.id}.{p}", q.points_of(p)) for q in self.exam.question for p in set(q.asked))
        within = [worth * (not marking.drops(n)) for n, worth in parts if covers(field, n)]
        return sum(within, Fraction(0)) if within else self._most_for(decision)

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
        names = {name.casefold(): name for r in self._sheets(student) for name in self._most(r)}
        field = names.get(given.what.casefold())
        matter = None if field else _matter(given, names)
        if not word and (matter or field == TOTAL):
            row = given.listed.name if given.listed else ""
            return who | {"action": "comment", "review_row": row}
        if field == TOTAL and word in (EXCUSED, COUNT):
            matter = "late" if word == EXCUSED else "attempt"
        if matter:
            return who | {"action": matter}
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

    def _most(self, record: Record) -> Mapping[str, Fraction]:
        if record.variant not in self._maxima:
            self._maxima[record.variant] = _maxima(self.exam, record)
        return self._maxima[record.variant]

    def _most_for(self, topic: Decision) -> Fraction:
        sheets = self._sheets(topic.student)
        return max(self._most(record).get(topic.field, Fraction(0)) for record in sheets)

    def _points(self, topic: Decision, given: Instruction) -> Details:
        points, most = _number(given, given.value), self._most_for(topic)
        # Two sevenths of a point can be typed only as 0.29 or 0.285714.
        if points and any(points == half_up(most, places) for places in range(2, 7)):
            points = most
        if points > most:
            cause = f"{points_text(points)} points cannot be given for {topic.field}"
            raise given.error(cause, f"Give from 0 to {points_text(most)}, or give a bonus.")
        return {"value": str(points)}

    def _bonus(self, topic: Decision, given: Instruction) -> Details:
        text, most = given.value.strip().removeprefix("'"), self.exam.maximum
        points = _number(given, text[1:] if text[:1] in "+-−" else text)
        if points > most:
            cause = f"a bonus of {points_text(points)} is more than the whole exam"
            raise given.error(cause, f"Give at most {points_text(most)}.")
        return {"value": str(-points if text[:1] in "-−" else points)}

    def _deadline(self, topic: Decision, given: Instruction) -> Details:
        hand_in, text = self.exam.hand_in, western_digits(given.value.strip())
        if hand_in.deadline is None:
            raise given.error("the exam has no deadline", "Set one under [hand_in], and build.")
        times = _times(text, hand_in)
        if len(times) != 1:
            cause = "has two readings" if times else "is not a date and time"
            fix = "Write it as 2027-01-16, or 2027-01-16 10:00."
            raise given.error(f"{quoted(given.value)} {cause}", fix)
        (time,) = times
        if time <= hand_in.deadline:
            cause = f"{quoted(text)} is not after the class's deadline"
            raise given.error(cause, f"That is {hand_in.deadline.isoformat(' ')}.")
        return {"value": time.isoformat(" ")}

    def _extra_attempts(self, topic: Decision, given: Instruction) -> Details:
        text = as_number(given.value.strip().removeprefix("+"))
        if text not in map(str, range(1, MOST_ATTEMPTS + 1)):
            fix = f"Give a whole number from 1 to {MOST_ATTEMPTS}."
            raise given.error(f"{quoted(given.value)} is not a number of attempts", fix)
        case = self.roll.case_of(topic.student)
        if not (case and topic.file):
            return {"value": text}
        # A file of decisions may come in the same run as the further work that it allows.
        entries = [claim.entry for claim in case.attempts]
        fresh = [entry for entry in entries[1:] if entry.origin][-int(text) :]
        work = {each.fingerprint: each.source for each in entries if each not in fresh}
        return {"value": text, "grounds": Grounds(work=work)}

    def _attempt(self, topic: Decision, given: Instruction) -> Details:
        word, case = given.value.strip().casefold(), self.roll.case_of(topic.student)
        if word == DRAFT:
            if not (draft := self.drafts.get(topic.student)):
                raise given.error(f"{topic.student} has no draft", "Choose an attempt by number.")
            return {"value": DRAFT, "draft": draft}
        claims = case.attempts if case else []
        found = [claim for k, claim in enumerate(claims, 1) if as_number(word) == str(k)]
        if word == COUNT and (row := given.listed):
            # By its answers, since the file may have been sorted; then by its place.
            found = [claim for claim in claims if _is_same(claim.entry.answers, row.given)]
            found.sort(key=lambda claim: claim.entry.source != row.source)
        if not found:
            wanted = "with this row's answers" if word == COUNT else quoted(given.value)
            raise given.error(f"{topic.student} has no attempt {wanted}", _choices(claims))
        return {"value": found[0].entry.source, "attempt": found[0].entry.fingerprint}

    def _sheet(self, topic: Decision, given: Instruction) -> Details:
        name = given.value.strip()
        found = self.find.sheet(name) or self.find.by_id(name)
        if len(found) != 1:
            fix = "Give the variant code that is printed on it, or the id that it was made for."
            raise given.error(f"no single sheet goes by {quoted(name)}", fix)
        return {"value": found[0].variant}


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


def _only(word: str, given: Instruction) -> Details:
    if given.value.strip().casefold() != word:
        cause = f"{quoted(given.value)} cannot be used for {given.what}"
        raise given.error(cause, f"Give {word}, or {AUTO} to take that back.")
    return {"value": word}


def _number(given: Instruction, text: str) -> Fraction:
    try:
        return read_points(text)
    except ValueError:
        fix = f"Give a number such as 1.5, {AUTO} for the automatic mark, or {OK} to keep the mark."
        raise given.error(f"{quoted(given.value)} is not a number of points", fix) from None


def _times(text: str, hand_in: HandIn) -> set[datetime]:
    """Each reading. A date alone, which a workbook gives the hour 00:00:00, is the whole day."""
    text = text.removesuffix(" 00:00:00")
    orders = [hand_in.dates] if hand_in.dates else get_args(DateOrder)
    times = filter(None, (read_time(text, order, hand_in) for order in orders))
    has_hour = CLOCK.search(text) or SERIAL.fullmatch(text)
    return {time if has_hour else time.replace(hour=23, minute=59, second=59) for time in times}


def _is_same(answers: str, cell: str) -> bool:
    return answers.split() == cell.split()


def _choices(claims: list[Claim]) -> str:
    listed = "; ".join(f"{k} for {claim.entry.source}" for k, claim in enumerate(claims, 1))
    return f"Give {listed}." if claims else "Run `trendsheet grade` on the answer files first."


def _maxima(exam: Exam, record: Record) -> dict[str, Fraction]:
    maxima = {TOTAL: exam.maximum}
    for exercise in record.exercises(exam):
        question = exercise.question
        maxima[question.id] = question.maximum
        maxima |= {f"{question.id}.{part}": question.points_of(part) for part in question.asked}
        maxima |= {exercise.full_name(field): worth for field, worth in exercise.points.items()}
    return maxima
