"""A box as a card: its picture, its reading, and what a person needs to confirm or change it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from markupsafe import Markup

from grader.homework.class_sheets import ClassSheets
from grader.paper.confirming import Answer
from grader.practice.remarks import as_read
from grader.reading.answers import Typed, read_answer
from grader.review import digest
from question_bank.core.working import Part
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from templates.views.answers import Box, view_of
from trendsheet.desk.scans.pictures import as_shown
from trendsheet.web.site import course, words

# That a reading misses the key, or might follow from another, would sway the eye.
UNTOLD = (None, "blank", "unsure", "misses", "follows", "writing")
# Of a struck answer, or of digits that it does not know, the reader's guess only misleads.
GUESSED = ("writing", "rescanned", "carried")


@dataclass(frozen=True)
class Asked:
    """One field, and where it stands on a sheet."""

    numbers: tuple[int, int]  # Of its question and its part.
    exercise: Exercise
    part: Part
    field: AnyField

    @cached_property
    def box(self) -> Box:
        return view_of(self.field, course().sheets.words).box()

    @property
    def is_open(self) -> bool:
        return self.field.is_manual or self.box.is_drawing


@dataclass(frozen=True)
class Card:
    answer: Answer
    asked: Asked

    @property
    def kind(self) -> str:
        if self.asked.is_open and self.answer.why != "carried":
            return "open"
        if self.asked.box.options:
            return "ticks"
        is_number = self.answer.box and self.answer.box.kind == "number"
        return "number" if is_number else "writing"

    @property
    def shown(self) -> str:
        return fingerprint(self.answer)

    @property
    def value(self) -> str:
        """What stands in its box at first, and so what one key accepts."""
        answer = self.answer
        if answer.confirmed is not None:
            return answer.confirmed
        typed, own = Typed(answer.reading), course().sheets.words
        is_doubtful = answer.must_be_typed or read_answer(self.asked.field, typed, own).problem
        return "" if is_doubtful else answer.reading

    @property
    def is_blank(self) -> bool:
        return self.answer.why == "blank" or self.answer.confirmed == ""

    @property
    def is_wide(self) -> bool:
        """Its picture takes in the surroundings, where a correction may stand."""
        box = self.answer.box
        return box is None or bool(box.doubt) or box.seen.kind in ("struck", "other")

    @property
    def guess(self) -> str:
        is_offered = self.answer.why in GUESSED and self.kind in ("number", "writing")
        return self.answer.reading if is_offered and not self.value else ""

    @property
    def doubt(self) -> str:
        return "" if self.answer.why in UNTOLD else str(self.answer.why)

    @property
    def name(self) -> str:
        record = course().sheets.records.get(self.answer.student)
        return record.name if record and record.name else self.answer.student

    @property
    def prompt(self) -> Markup:
        return course().sheets.words.html(self.asked.part.prompt)

    @property
    def own_prompt(self) -> Markup:
        """In a part whose fields each ask something else."""
        return self.asked.box.prompt or Markup("")

    @property
    def worth(self) -> Fraction:
        return self.asked.exercise.points[self.asked.field]

    @property
    def model_answer(self) -> Markup:
        """Only for an answer that is given points: beside a reading it would sway the eye."""
        return view_of(self.asked.field, course().sheets.words).answer(self.asked.exercise.key)


def fingerprint(answer: Answer) -> str:
    """Of all that a card showed. Another tab may have settled its box, or moved its page."""
    state = ascii((answer.confirmed, answer.why is None))
    return digest(as_shown(answer.page, answer.box), answer.student, state)


def asked_on(sheets: ClassSheets, variant: str) -> dict[str, Asked]:
    return {
        exercise.full_name(field): Asked((question, number), exercise, part, field)
        for sheet in sheets.find.sheet(variant)
        for question, exercise in enumerate(sheets.exercises_on(sheet), 1)
        for number, part in enumerate(exercise.parts, 1)
        for field in part.fields
    }


class Cards:
    """It looks at no more sheets than it must: a class may have hundreds."""

    def __init__(self) -> None:
        self._sheets: dict[str, dict[str, Asked]] = {}

    def of(self, answers: Sequence[Answer]) -> list[Card]:
        return [Card(each, asked) for each in answers if (asked := self._asked(each))]

    def in_order(self, answers: Sequence[Answer]) -> list[Answer]:
        """Part by part. Last come those that may clear by themselves, once a slip is confirmed."""
        examples = {each.field: each for each in reversed(answers)}
        asked = {card.answer.field: card.asked for card in self.of(list(examples.values()))}
        known = (each for each in answers if each.field in asked)
        return sorted(
            known,
            key=lambda a: (a.why == "follows", asked[a.field].is_open, asked[a.field].numbers),
        )

    def _asked(self, answer: Answer) -> Asked | None:
        if (variant := answer.page.variant) not in self._sheets:
            self._sheets[variant] = asked_on(course().sheets, variant)
        return self._sheets[variant].get(answer.field)


def understood(field: AnyField, text: str) -> tuple[Markup, bool]:
    """What the marker makes of a reading, and whether it can. It is never told if it is right."""
    own = course().sheets.words
    reading = read_answer(field, Typed(text), own)
    if reading.problem:
        return words().html(reading.problem), False
    view = view_of(field, own)
    read = [as_read(field, view.ascii(each), own) for each in reading.answers]
    if not any(read):
        return Markup(""), True
    return words()("remark.read_as", answer=Markup(" | ").join(dict.fromkeys(read))), True
