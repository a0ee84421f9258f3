"""Multiple-choice items on the ideas of the course, and open questions."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Annotated, ClassVar, NamedTuple

from pydantic import Field, StrictInt

from question_bank.core.charts import Prompt
from question_bank.core.layout import Conclusion
from question_bank.core.text import Text
from question_bank.core.working import Working
from question_bank.dice import Dice
from question_bank.fields.choices import ChoiceField, OpenField, known_choice, lettered
from question_bank.methods.concept_items import (
    GIVEN_AWAY_BY,
    ITEMS,
    OPEN_QUESTIONS,
    Item,
    Posed,
    Topic,
    pose,
)
from question_bank.options import OptionError, Settings
from question_bank.question import Question
from question_bank.sheet_data import SheetData

USUAL_COUNT = 5
# Stored with each draw. One without it is of the first edition, and is posed as it was printed.
EDITION = {"edition": ("2",)}
Words = Annotated[str, Field(min_length=1, max_length=2000)]
Count = Annotated[StrictInt, Field(ge=0)]


class OwnItem(Settings):
    """With wrong options it is multiple choice. Without, it is open, and `answer` is the model."""

    ask: Words
    answer: Words
    wrong: Annotated[tuple[Words, ...], Field(max_length=5)] = ()

    @property
    def options(self) -> tuple[str, ...]:
        return self.answer, *self.wrong


class Moved(NamedTuple):
    """An own item as it was issued, and where it and each of its options are listed now."""

    issued: OwnItem
    item: int
    options: Sequence[int]


class Concepts(Question):
    """Multiple-choice items on the ideas of the course, and open questions with model answers."""

    FIELDS: ClassVar[Mapping[str, str]] = {"item": "item.j", "open": "open.j"}
    USUAL = tuple(FIELDS)
    MUST_DIFFER = False

    count: Count | None = None
    """How many of our items to draw. Default: 5, or 0 if open, items or own is given."""
    open: Count = 0
    """How many of our open questions to draw."""
    topics: Annotated[tuple[Topic, ...], Field(min_length=1)] | None = None
    """Draw only from these: components, models, methods, coding, accuracy."""
    items: tuple[str, ...] = ()
    """Our items and open questions that must be asked, by name."""
    own: Annotated[tuple[OwnItem, ...], Field(max_length=100)] = ()
    """Your own, as [[question.own]] tables with ask, answer and, for multiple choice, wrong."""

    def _to_draw(self, is_open: bool) -> int:
        usual = 0 if self.items or self.own or self.open else USUAL_COUNT
        return self.open if is_open else usual if self.count is None else self.count

    def _named(self, is_open: bool) -> list[str]:
        ours = [name for name in self.items if (name in OPEN_QUESTIONS) == is_open]
        numbers = [str(k) for k, item in enumerate(self.own, 1) if bool(item.wrong) != is_open]
        return [*dict.fromkeys(ours), *numbers]

    def _pool(self, is_open: bool) -> list[str]:
        bank: Mapping[str, Item] = OPEN_QUESTIONS if is_open else ITEMS
        fitting = (
            name for name, item in bank.items() if item.topic in (self.topics or [item.topic])
        )
        return [name for name in fitting if name not in self.items]

    def _size(self, part: str) -> int:
        return self._to_draw(part == "open") + len(self._named(part == "open"))

    def possible_parts(self) -> Sequence[str]:
        return [part for part in self.FIELDS if self._size(part)]

    def usual_points(self, part: str) -> Fraction:
        return Fraction(self._size(part))

    def check_options(self) -> None:
        for name in self.items:
            if name not in ITEMS and name not in OPEN_QUESTIONS:
                fix = f"Choose from {', '.join([*ITEMS, *OPEN_QUESTIONS])}."
                raise OptionError("items", f"there is no item {name!r}", fix)
        for key, is_open in (("count", False), ("open", True)):
            if self._to_draw(is_open) > (most := len(self._pool(is_open))):
                raise OptionError(key, f"only {most} are left to draw from", "Ask for fewer.")
        if not self.possible_parts():
            raise OptionError("count", "nothing is asked", "Give 1 or more.")
        for number, item in enumerate(self.own, 1):
            if len(set(item.options)) <= len(item.wrong):
                raise OptionError(f"own {number}", "two options are the same", "Change one.")

    def draw(self, dice: Dice) -> SheetData:
        """A class shares its items. Their order, their options' order and their numbers vary."""
        picks: dict[str, tuple[str, ...]] = {**EDITION}
        series = {}
        for part in ("open", "item"):
            is_open = part == "open"
            telling = {n for asked in picks.get("open", ()) for n in GIVEN_AWAY_BY.get(asked, ())}
            pool = sorted(dice.common().shuffled(self._pool(is_open)), key=telling.__contains__)
            drawn = pool[: self._to_draw(is_open)]
            picks[part] = tuple(dice.shuffled([*self._named(is_open), *drawn]))
        for name in picks["item"]:
            if name in ITEMS and (draw := ITEMS[name].draw):
                series[name] = draw(dice)
            count = len(self._posed(name, series.get(name, ())).options)
            picks[f"item.{name}"] = tuple(dice.shuffled([str(k) for k in range(count)]))
        return SheetData(picks=picks).with_series(series)

    def check_issued(self, issued: SheetData) -> None:
        try:
            w = Working()
            self.work(w, issued)
            sizes = [len(part.fields) for part in w.parts]
        except (LookupError, ValueError, ArithmeticError):
            sizes = []
        if sizes != [self._size(part) for part in self.FIELDS]:
            raise OptionError("items", "the drawn items are not all there", "Draw them again.")

    @classmethod
    def corrected(cls, issued: SheetData, moves: Sequence[Moved]) -> SheetData:
        """The same sheet, with its own items and their options numbered as they are listed now."""
        names = {str(k): str(moved.item + 1) for k, moved in enumerate(moves, 1)}
        renumbered = {f"item.{name}" for name in names}
        picks = {key: drawn for key, drawn in issued.picks.items() if key not in renumbered}
        for part in cls.FIELDS:
            picks[part] = tuple(names.get(name, name) for name in issued.picks[part])
        for name in filter(names.__contains__, issued.picks["item"]):
            places = moves[int(name) - 1].options
            order = (places[int(k)] for k in issued.picks[f"item.{name}"])
            picks[f"item.{names[name]}"] = tuple(map(str, order))
        first = issued.first_picks or issued.picks
        update = {"picks": picks, "first_picks": None if first == picks else first}
        return issued.model_copy(update=update)

    def _posed(self, name: str, numbers: Sequence[Fraction], is_first: bool = False) -> Posed:
        if not name.isdigit():
            return pose(name, numbers, is_first)
        item = self.own[int(name) - 1]
        options = [Text("choice.own", text=text) for text in item.options]
        return Posed(Prompt(item.ask), options)

    def work(self, w: Working, issued: SheetData) -> None:
        choices = [self._choice(j, name, issued) for j, name in enumerate(issued.picks["item"], 1)]
        essays = [self._essay(j, name) for j, name in enumerate(issued.picks["open"], 1)]
        w.offer_fields("item", Text("ask.item"), choices)
        w.offer_fields("open", Text("ask.open"), essays)
        w.blocks += map(Conclusion, [*choices, *essays])

    def _choice(self, number: int, name: str, issued: SheetData) -> ChoiceField:
        posed = self._posed(name, issued.series.get(name, ()), "edition" not in issued.picks)
        order = list(map(int, issued.picks[f"item.{name}"]))
        options = lettered([posed.options[k] for k in order])
        field = known_choice(f"item.{number}", options, list(options)[order.index(0)])
        field.prompt = posed.prompt
        return field

    def _essay(self, number: int, name: str) -> OpenField:
        posed = self._posed(name, ())
        field = OpenField(f"open.{number}", posed.options[0])
        field.prompt = posed.prompt
        return field
