"""What a decision was made on, and how that differs from what there is now."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal

from pydantic import PlainSerializer, PlainValidator

from generator.errors import quoted
from generator.output.listings import points_text
from grader.scripts.identities import western_digits
from question_bank.options import Settings

Answers = Mapping[str, str]
Aspect = Literal["answers", "work", "automatic", "maximum", "by_hand", "late_share"]
MOST_NAMED = 3
ROUNDING = Fraction(1, 200)  # Of points that are shown with two decimals.
NUMBER = re.compile(r"[-+]?\d{1,30}(\.\d{1,30})?")
# What a spreadsheet leaves of a text such as (2.79), 2-3 or -x: a number, a date or an error.
CONVERTED = re.compile(r"[-+\d.:/%e]+|\d+-\w{3,5}\.?(-\d+)?|\w{3,5}\.?-\d+|#[\w/]+[?!]")


def as_fraction(text: object) -> Fraction:
    """Of `2/7`. Fraction itself would also take 1e999999999, and never finish."""
    top, _, bottom = str(text).partition("/")
    if not int(bottom or 1):
        raise ValueError("should not divide by 0")
    return Fraction(int(top), int(bottom or 1))


Points = Annotated[Fraction, PlainValidator(as_fraction), PlainSerializer(str)]


class Grounds(Settings):
    """Of one field, part, question or total. None stands for what is not known yet."""

    answers: Answers | None = None  # By field, without the blank ones.
    # All that the student had handed in, counted or not: where each came from, by its fingerprint.
    work: Mapping[str, str] | None = None
    automatic: Points | None = None
    maximum: Points | None = None
    by_hand: Mapping[str, Points] | None = None  # The other marks within it.
    late_share: Points | None = None  # What the total keeps.

    @property
    def is_complete(self) -> bool:
        return all(value is not None for _, value in self)

    def completed(self, now: "Grounds", field: str) -> "Grounds":
        """What was not known is taken to be as it is now."""
        if self.is_complete:
            return self
        known = {name: value for name, value in self if value is not None}
        # These were copied from a table, which rounds points and may have rewritten text.
        if self.answers is not None and _are_same(self.answers, now.answers or {}, field):
            del known["answers"]
        for name in known.keys() & {"automatic", "maximum"}:
            if abs(known[name] - getattr(now, name)) < ROUNDING:
                del known[name]
        return now.model_copy(update=known)


def answers_text(answers: Answers, field: str) -> str:
    """As the column `given` of review.csv has them."""
    if list(answers) == [field]:
        return answers[field]
    return "; ".join(f"{name} = {text}" for name, text in answers.items())


def differences(then: Grounds, now: Grounds, aspects: tuple[Aspect, ...]) -> list[str]:
    """Each as a clause. Both grounds are complete."""
    changed = [name for name in aspects if getattr(then, name) != getattr(now, name)]
    return [clause for name in changed for clause in _clauses(name, then, now)]


def _clauses(aspect: Aspect, then: Grounds, now: Grounds) -> Iterator[str]:
    before, after = getattr(then, aspect), getattr(now, aspect)
    if aspect == "answers":
        yield _answer_clause(before, after)
    elif aspect == "work":
        if new := [after[each] for each in after if each not in before]:
            yield f"other work has come in ({'; '.join(new[:MOST_NAMED])})"
        elif gone := [before[each] for each in before if each not in after]:
            yield f"work is missing from this run ({'; '.join(gone[:MOST_NAMED])})"
    elif aspect == "late_share":
        yield f"the work now keeps {points_text(100 * after)}% for its time of handing in"
    elif aspect == "by_hand":
        names = [name for name in {**before, **after} if before.get(name) != after.get(name)]
        yield f"the mark by hand for {', '.join(names[:MOST_NAMED])} has changed"
    else:
        what = "the automatic mark" if aspect == "automatic" else "the maximum"
        yield f"{what} has gone from {points_text(before)} to {points_text(after)}"


def _answer_clause(before: Answers, after: Answers) -> str:
    names = [name for name in {**before, **after} if before.get(name) != after.get(name)]
    changes = [f"{n} from {_shown(before.get(n))} to {_shown(after.get(n))}" for n in names]
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return f"the answer has changed ({', '.join(changes[:MOST_NAMED])}{more})"


def _shown(answer: str | None) -> str:
    return quoted(answer) if answer else "blank"


def _are_same(copied: Answers, now: Answers, field: str) -> bool:
    if copied.keys() == now.keys():
        return all(is_same(copied[name], now[name]) for name in now)
    return list(copied) == [field] and is_same(copied[field], answers_text(now, field))


def is_same(cell: str, answer: str) -> bool:
    """Whether a spreadsheet may have made this cell of the answer."""
    cell, answer = map(_squeezed, (cell, answer))
    if NUMBER.fullmatch(answer):
        return bool(NUMBER.fullmatch(cell)) and Decimal(cell) == Decimal(answer)
    could_be_converted = answer[:1] in ("-", "+", "=") or not re.search(r"[^\W\d]", answer)
    return cell == answer or bool(answer and could_be_converted and CONVERTED.fullmatch(cell))


def _squeezed(text: str) -> str:
    plain = western_digits(text.removeprefix("'")).casefold()
    return re.sub(r"\s", "", plain).replace(",", ".").replace("٫", ".").replace("−", "-")
