"""The value of an instruction: points, a time, an attempt, a sheet or a word."""

from collections.abc import Callable, Mapping
from datetime import datetime
from fractions import Fraction
from typing import get_args

from generator.errors import quoted
from generator.exam.hand_in import DateOrder, HandIn
from generator.output.listings import points_text
from grader.decisions.checking import COUNT, Checker, Details
from grader.decisions.decision import (
    AUTO,
    DRAFT,
    EXCUSED,
    OK,
    WITHDRAWN,
    Decision,
    Draft,
)
from grader.decisions.grounds import Grounds
from grader.decisions.instructions import Instruction, read_points
from grader.scripts.formats.times import CLOCK, SERIAL, read_time
from grader.scripts.identities import as_number, western_digits
from grader.scripts.matching import Claim
from question_bank.core.rounding import half_up

MOST_ATTEMPTS = 100


class ValueReader:
    def __init__(self, checker: Checker, drafts: Mapping[str, Draft]) -> None:
        self.checker, self.drafts = checker, drafts
        self.roll, self.exam, self.find = checker.roll, checker.exam, checker.find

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
            "script": self._script,
        }
        return topic.model_copy(update=readers[topic.action](topic, given))

    def _points(self, topic: Decision, given: Instruction) -> Details:
        points, most = _number(given, given.value), self.checker.most_for(topic)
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

    def _script(self, topic: Decision, given: Instruction) -> Details:
        """It joins any that the student was given before."""
        name, entries = given.value.strip(), [e for e in self.roll.entries if e.origin]
        found = {each.identity: each for each in entries if name in (each.source, each.identity)}
        if len(found) != 1:
            fix = "Give its source as attempts.csv has it."
            raise given.error(f"no single script goes by {quoted(name)}", fix)
        before = self.roll.history.in_force(topic.student).get("script")
        own = dict.fromkeys(before.attempt.split() if before else ()) | found
        sources = dict.fromkeys(each.source for each in entries if each.identity in own)
        return {"value": "; ".join(sources), "attempt": " ".join(own)}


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
