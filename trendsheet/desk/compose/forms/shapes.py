"""How a value is spread over the boxes of one field, and gathered from them again."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import Any, ClassVar

from generator.files.rows import trimmed
from question_bank.core.text import Text
from trendsheet.desk.compose.forms.typed import NUMBER, Atom, lines_in, names_in, shown

Texts = Sequence[str]


class Unsavable(Exception):
    """A change that the file cannot hold, or that would spoil it."""

    def __init__(self, why: Text) -> None:
        self.why = why


class Shape:
    widget: ClassVar[str]

    def texts(self, value: Any) -> list[str]:
        """One for each box. None, for a key that is not set, gives empty ones."""
        return [shown(value)]

    def read(self, texts: Texts, old: Any) -> Any:
        raise NotImplementedError

    def faults(self, value: Any) -> Iterator[Text | None]:
        return iter(())

    def value(self, texts: Texts, old: Any = None) -> Any:
        """Boxes that say what the file says leave it as it is spelled."""
        if list(texts) == self.texts(old):
            return old
        return self.read(texts, old) if any(map(trimmed, texts)) else None


@dataclass(frozen=True)
class One(Shape):
    widget = "one"
    atom: Atom

    def read(self, texts: Texts, old: Any) -> Any:
        return self.atom.read(trimmed(texts[0]))

    def faults(self, value: Any) -> Iterator[Text | None]:
        yield self.atom.fault(value)


@dataclass(frozen=True)
class Many(Shape):
    widget = "many"
    atom: Atom

    def texts(self, value: Any) -> list[str]:
        return [self.atom.join([shown(each) for each in listed(value)])]

    def read(self, texts: Texts, old: Any) -> Any:
        return list(map(self.atom.read, self.atom.split(texts[0]))) or None

    def faults(self, value: Any) -> Iterator[Text | None]:
        return map(self.atom.fault, listed(value))


@dataclass(frozen=True)
class Two(Shape):
    """A pair. For a range, the first box alone is one number."""

    widget = "two"
    atom: Atom
    is_range: bool = False

    def texts(self, value: Any) -> list[str]:
        first, *rest = listed(value) or [None]
        return [shown(first), shown(rest)]

    def read(self, texts: Texts, old: Any) -> Any:
        first, second = (trimmed(each) for each in (*texts, "")[:2])
        if self.is_range and not second:
            return self.atom.read(first)
        return [self.atom.read(first), self.atom.read(second)]

    def faults(self, value: Any) -> Iterator[Text | None]:
        return map(self.atom.fault, listed(value))


@dataclass(frozen=True)
class Grid(Shape):
    """Lists of numbers, one on each line."""

    widget = "grid"
    row: Many

    def texts(self, value: Any) -> list[str]:
        return ["\n".join(self.row.texts(each)[0] for each in listed(value))]

    def read(self, texts: Texts, old: Any) -> Any:
        return [self.row.read([line], None) or [] for line in lines_in(texts[0])]

    def faults(self, value: Any) -> Iterator[Text | None]:
        return chain.from_iterable(map(self.row.faults, listed(value)))


@dataclass(frozen=True)
class Choice(Shape):
    widget = "choice"
    options: Sequence[Any] = ()

    def read(self, texts: Texts, old: Any) -> Any:
        return next((each for each in self.options if shown(each) == texts[0]), texts[0])


@dataclass(frozen=True)
class Flag(Choice):
    widget = "flag"
    options: Sequence[Any] = (True, False)


@dataclass(frozen=True)
class Ticks(Shape):
    """Only those that are ticked are sent."""

    widget = "ticks"
    options: Sequence[Any] = ()

    def texts(self, value: Any) -> list[str]:
        return [shown(each) for each in listed(value)]

    def read(self, texts: Texts, old: Any) -> Any:
        ticked = [Choice(self.options).read([each], None) for each in texts if each]
        return _as_before(ticked, old)


class Asked(Ticks):
    """Two boxes for each part: its tick, and the cells to which it is limited."""

    def value(self, texts: Texts, old: Any = None) -> Any:
        if not texts:
            return None
        rows = ((part, names_in(cells)) for part, cells in in_rows(texts, 2) if part)
        names = (
            f"{part}.{NUMBER.read(cell)}" if cell else part
            for part, cells in rows
            for cell in cells or [""]
        )
        return _as_before(list(names), old)


class Moment(Shape):
    widget = "moment"

    def texts(self, value: Any) -> list[str]:
        day, _, time = shown(value).replace("T", " ").partition(" ")
        return [day, time[:8].removesuffix(":00") if time[5:6] == ":" else time[:5]]

    def read(self, texts: Texts, old: Any) -> Any:
        day, time = (*texts, "")[:2]
        with suppress(ValueError):
            if not time:
                return datetime.date.fromisoformat(day)
            moment = datetime.datetime.fromisoformat(f"{day} {time}")
            return moment.replace(tzinfo=getattr(old, "tzinfo", None))
        return f"{day} {time}"


class Drawn(Shape):
    """One of `given`: its numbers and, where they are drawn, the upper end and step of each."""

    widget = "drawn"

    def texts(self, value: Any) -> list[str]:
        items = listed(value)
        ranges = [each if isinstance(each, dict) else {"from": each, "to": each} for each in items]
        keys = ("from", "to", "step") if any(isinstance(e, dict) for e in items) else ("from",)
        columns = ([each.get(key, "-") for each in ranges] for key in keys)
        texts = ("" if set(map(shown, each)) <= {"-"} else shown(each) for each in columns)
        return [*texts, "", ""][:3]

    def read(self, texts: Texts, old: Any) -> Any:
        lows, highs, steps = (Many(NUMBER).read([each], None) or [] for each in texts)
        steps = steps * len(lows) if len(steps) == 1 else steps
        items = [self._item(*each) for each in zip_longest(lows, highs, steps, fillvalue="-")]
        return (
            items[0] if len(items) == 1 and not (isinstance(old, list) and len(old) == 1) else items
        )

    def faults(self, value: Any) -> Iterator[Text | None]:
        for each in listed(value):
            yield from map(NUMBER.fault, each.values() if isinstance(each, dict) else [each])

    @staticmethod
    def _item(low: Any, high: Any, step: Any) -> Any:
        if high == low or high == step == "-":
            return low
        return {k: v for k, v in (("from", low), ("to", high), ("step", step)) if v != "-"}


@dataclass(frozen=True)
class Pairs(Shape):
    """A row for each key: its name, and then the boxes of its value."""

    widget = "pairs"
    inner: Shape
    # Where the form gives the names, a row without a value is not there.
    has_fixed_names: bool = False

    def rows(self, value: Any) -> list[list[str]]:
        table = value if isinstance(value, dict) else {}
        return [[key, *self.inner.texts(each)] for key, each in table.items()]

    def texts(self, value: Any) -> list[str]:
        return list(chain.from_iterable(self.rows(value)))

    def read(self, texts: Texts, old: Any) -> Any:
        before, table = old if isinstance(old, dict) else {}, {}
        for typed, *boxes in in_rows(texts, 1 + len(self.inner.texts(None))):
            name = typed if typed in before else trimmed(typed)
            value = self.inner.value(boxes, before.get(name))
            if value is None and (self.has_fixed_names or not name):
                continue
            if name in table:
                raise Unsavable(Text("compose.fault.twice", text=name))
            table[name] = "" if value is None else value
        if self.has_fixed_names:
            table = {name: table[name] for name in (*before, *table) if name in table}
        return table or (old if old == {} else None)

    def faults(self, value: Any) -> Iterator[Text | None]:
        values = value.values() if isinstance(value, dict) else ()
        return chain.from_iterable(map(self.inner.faults, values))


@dataclass(frozen=True)
class AllOrEach(Pairs):
    """One number for all, or a table. Without a key for the rest, it is given to each of them."""

    has_fixed_names: bool = True
    rest: str = ""

    def rows(self, value: Any) -> list[list[str]]:
        return super().rows(self._table(value))

    def read(self, texts: Texts, old: Any) -> Any:
        table = super().read(texts, self._table(old) or None)
        if not table or (is_same := table == self._table(old)):
            return old if table and is_same else None
        if list(table) == [self.rest]:
            return table[self.rest]
        if "" in table:
            return {name: table.get(name, table[""]) for name in texts[::2] if name}
        return table

    def faults(self, value: Any) -> Iterator[Text | None]:
        return super().faults(self._table(value))

    def _table(self, value: Any) -> dict[str, Any]:
        return value if isinstance(value, dict) else {} if value is None else {self.rest: value}


def listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


def in_rows(texts: Texts, width: int) -> list[Texts]:
    return [texts[start : start + width] for start in range(0, len(texts) - width + 1, width)]


def _as_before(names: list[Any], old: Any) -> Any:
    return old if sorted(map(shown, names)) == sorted(map(shown, listed(old))) and old else names
