"""The fields of one table, each with its value, its default and what is wrong with it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup, escape

from generator.exam.pools import is_pool
from question_bank.own.places import OTHERS
from trendsheet.desk.compose.checks.checking import Checked
from trendsheet.desk.compose.checks.places import name_of
from trendsheet.desk.compose.checks.printed import Refusal
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms import choices, layout, shapes
from trendsheet.desk.compose.forms.choices import Choices
from trendsheet.desk.compose.forms.defaults import defaults_at
from trendsheet.desk.compose.forms.labels import Labels
from trendsheet.desk.compose.forms.parts import asked_parts
from trendsheet.desk.compose.forms.schema import (
    Group,
    Groups,
    Rival,
    Rivals,
    is_question_at,
    kind_at,
    model_at,
    shapes_at,
)
from trendsheet.desk.compose.forms.shapes import Shape, listed
from trendsheet.desk.compose.forms.typed import shown
from trendsheet.web.site import said, words


@dataclass
class Field:
    place: Place
    shape: Shape
    label: Markup
    hint: Markup
    value: Any
    default: Any = None
    choices: Choices = field(default_factory=dict)
    problems: Sequence[Markup] = ()
    refusal: Refusal | None = None
    items: Sequence["Item"] = ()

    @property
    def name(self) -> str:
        return name_of(self.place)

    @property
    def key(self) -> str:
        return str(self.place[-1])

    @property
    def texts(self) -> list[str]:
        return self.shape.texts(self.value)

    @property
    def usual(self) -> list[str]:
        return self.shape.texts(self.default)

    @property
    def count(self) -> int:
        return len(listed(self.value))

    @property
    def rows(self) -> list[list[str]]:
        """Of a table of names: one for each that the form gives, or a blank one to go on in."""
        assert isinstance(self.shape, shapes.Pairs)
        rows, blank = self.shape.rows(self.value), self.shape.inner.texts(None)
        if not self.shape.has_fixed_names:
            return [*rows, ["", *blank]]
        named = {row[0]: row for row in rows}
        return [named.get(name, [name, *blank]) for name in {**self.choices, **named}]

    @property
    def needs_a_look(self) -> bool:
        return bool(self.problems or self.refusal or any(each.needs_a_look for each in self.items))


@dataclass
class Block:
    name: str  # Of its fold, if it is folded away.
    fields: Sequence[Field]

    @property
    def count(self) -> int:
        """Of the fields that the file sets."""
        return sum(each.value is not None and each.key != "kind" for each in self.fields)

    @property
    def needs_a_look(self) -> bool:
        return any(each.needs_a_look for each in self.fields)


@dataclass
class Item:
    """A table with its fields: a step, a mistake, a concept item, a model."""

    place: Place
    blocks: Sequence[Block]
    strays: Sequence[tuple[str, Sequence[Markup]]]  # Keys that it cannot have.
    problems: Sequence[Markup]

    @property
    def name(self) -> str:
        return name_of(self.place)

    @property
    def needs_a_look(self) -> bool:
        return bool(self.problems or self.strays or any(b.needs_a_look for b in self.blocks))


class Former:
    """Each fault is shown once, by the field that claims it or else by the table around it."""

    def __init__(self, checked: Checked, refusals: Iterable[Refusal] = ()) -> None:
        self.checked, self.raw = checked, checked.raw
        self.refusals = {each.place: each for each in refusals}
        self._unclaimed = list(checked.faults)

    def item(self, place: Place, folds: Sequence[layout.Fold] | None = None) -> Item:
        known, scope = shapes_at(self.raw, place), self._scope(place)
        if folds is None:
            keys = list(known)
            folds = layout.arranged(keys, layout.FOLDS.get(scope, ()), layout.ORDER.get(scope, ()))
        fields = self.fields(place, [key for fold in folds for key in fold.keys])
        blocks = [Block(name, [fields[key] for key in keys]) for name, keys in folds]
        table = at(self.raw, place)
        unknown = [key for key in table if key not in known] if isinstance(table, dict) else []
        own = ("pool",) if is_pool(table) else ("method",) if scope == "models" else ()
        strays = [(key, self.claim((*place, key))) for key in unknown if key not in own]
        is_nested = len(place) > 2 and not is_question_at(place)
        return Item(place, blocks, strays, self.claim(place) if is_nested else ())

    def fields(self, place: Place, keys: Iterable[str]) -> dict[str, Field]:
        known, defaults = shapes_at(self.raw, place), defaults_at(self.checked, place)
        labels = Labels(self._scope(place), model_at(self.raw, place))
        return {
            key: self._field((*place, key), known[key], labels, defaults.get(key)) for key in keys
        }

    def claim(self, place: Place) -> list[Markup]:
        """The faults at this place or inside it."""
        own = [each for each in self._unclaimed if each.place[: len(place)] == place]
        self._unclaimed = [each for each in self._unclaimed if each not in own]
        return [worded(each.detail, each.message) for each in own]

    def _scope(self, place: Place) -> str:
        if is_question_at(place):
            return "pool" if at(self.raw, (*place, "pool")) else kind_at(self.raw, place)
        key = next((key for key in reversed(place) if isinstance(key, str)), "exam")
        return "item" if key == "own" else key

    def _field(self, place: Place, shape: Shape, labels: Labels, default: Any) -> Field:
        key, value = str(place[-1]), at(self.raw, place)
        made = Field(place, shape, labels.label(key), labels.hint(key), value, default)
        made.items = self._items(place, shape, value)
        made.choices = self._choices(made, labels)
        faults = self.claim(place)
        unread = [] if made.items else [words().html(f) for f in shape.faults(value) if f]
        made.problems, made.refusal = unread[:3] or faults, self.refusals.get(place)
        return made

    def _items(self, place: Place, shape: Shape, value: Any) -> list[Item]:
        if isinstance(shape, Group) and not isinstance(shape, Groups):
            return [self.item(place)]
        if not isinstance(shape, Groups | Rivals) or not isinstance(value, list):
            return []
        make = self._rival if isinstance(shape, Rivals) else self.item
        return [make((*place, index)) for index in range(len(value))]

    def _rival(self, place: Place) -> Item:
        shape, value = Rival(), at(self.raw, place)
        source = Field(place, shape, words()("compose.model_is"), Markup(), value)
        source.choices = _with_current(choices.rivals(self.raw, place), source.texts[:1])
        source.problems = [words().html(fault) for fault in shape.faults(value) if fault][:3]
        keys = [key for key in shapes_at(self.raw, place) if key != "method"]
        item = self.item(place, layout.arranged(keys, layout.OF_QUESTION, ()))
        item.blocks[0].fields = [source, *item.blocks[0].fields]
        return item

    def _choices(self, made: Field, labels: Labels) -> Choices:
        options = getattr(made.shape, "options", ())
        found = {shown(each): labels.choice(made.key, each) for each in options}
        found = found or dict(self._choices_in_exam(made.place))
        is_chosen = isinstance(made.shape, shapes.Choice | shapes.Ticks)
        return _with_current(found, made.texts if is_chosen else ())

    def _choices_in_exam(self, place: Place) -> Choices:
        holder, checked = place[:-1], self.checked
        everywhere = words()("compose.everywhere")
        match place[-1] if is_question_at(holder) else place:
            case "series":
                return choices.earlier_series(self.raw, holder)
            case "items":
                return choices.concept_items(checked)
            case "wording":
                return asked_parts(checked, holder)
            case "decimals":
                return {OTHERS: everywhere, **asked_parts(checked, holder)}
            case ("working_space",):
                return {"": everywhere, **choices.questions(self.raw)}
            case ("marking", "mistakes"):
                return choices.mistakes(checked)
            case ("marking", "drop" | "give" | "bonus"):
                return choices.questions_and_parts(checked)
        return {}


def worded(detail: str, message: str) -> Markup:
    return Markup("{}: {}").format(said(detail), said(message)) if detail else said(message)


def _with_current(known: Choices, texts: Iterable[str]) -> Choices:
    """A value that cannot be chosen is still shown, so that it can be seen and changed."""
    return {**known, **{text: escape(text) for text in texts if text and text not in known}}
