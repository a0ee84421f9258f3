"""Adding, moving, duplicating and removing questions, and the items of any other list."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from question_bank.core.rounding import decimal_text
from question_bank.core.text import Text
from question_bank.series import DRAWING_KEYS, SHARED_KEYS
from trendsheet.desk.compose.checks.places import ids_of
from trendsheet.desk.compose.edits.references import question_places, rename, renumber, sources_of
from trendsheet.desk.compose.file.document import Document
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.forms.schema import shapes_at
from trendsheet.desk.compose.forms.shapes import Unsavable
from trendsheet.desk.compose.reading import Table, tables_under

QUESTIONS: Place = ("question",)


class Arranger:
    """Each method gives the place to show next. Once an exam `is_printed`, no id moves."""

    def __init__(self, document: Document, is_printed: bool) -> None:
        self.document, self.is_printed = document, is_printed
        self.ids = ids_of(document.raw)

    def add_question(self, table: Table) -> Place:
        index = self.document.append(QUESTIONS, table)
        self._renumber([*self.ids, None])
        return *QUESTIONS, index

    def add_alternative(self, place: Place, table: Table, points: Fraction | None) -> Place:
        """The pool is scaled to the points that the question had."""
        if not self.document.get((*place, "pool")):
            self.document.nest(place, "pool")
            for key in ("id", "series"):
                self._move_key((*place, "pool", 0), place, key)
        if points and self.document.get((*place, "points")) is None:
            worth = int(points) if points.denominator == 1 else Decimal(decimal_text(points))
            self.document.put((*place, "points"), worth)
        return *place, "pool", self.document.append((*place, "pool"), table)

    def move(self, place: Place, by: int) -> Place:
        holder, index = place[:-1], int(place[-1])
        order = list(range(len(self.document.get(holder))))
        if index + by not in order:
            return place
        order[index], order[index + by] = index + by, index
        if holder == QUESTIONS:
            self._check_order(min(index, index + by))
        self.document.swap(holder, index, index + by)
        self._follow(holder, order, len(order))
        return *holder, index + by

    def duplicate(self, place: Place) -> Place:
        holder, index = place[:-1], int(place[-1])
        count, copy = len(self.document.get(holder)), (*place[:-1], index + 1)
        self.document.duplicate(holder, index)
        if holder == QUESTIONS:
            self.document.put((*copy, "id"), None)
        if holder[-1] == "step":
            self.document.put((*copy, "name"), free_step_name(self.document.get(holder)))
        self._follow(holder, [*range(index + 1), None, *range(index + 1, count)], count)
        return copy

    def remove(self, place: Place) -> Place:
        holder, index = place[:-1], int(place[-1])
        count = len(self.document.get(holder))
        if holder == QUESTIONS:
            self._hand_over_series(index)
        self.document.put(place if count > 1 else holder, None)
        self._follow(holder, [k for k in range(count) if k != index], count)
        return (*holder, min(index, count - 2)) if count > 1 else holder[:-1]

    def _follow(self, holder: Place, order: Sequence[int | None], count: int) -> None:
        """`order` holds the earlier index of each item, or None for a new one."""
        if holder == QUESTIONS:
            self._renumber([None if k is None else self.ids[k] for k in order])
        elif holder[-1] == "pool":
            pool = self.ids[int(holder[1])]
            now = {k: f"{pool}/{order.index(k) + 1}" if k in order else None for k in range(count)}
            rename(self.document, {f"{pool}/{k + 1}": name for k, name in now.items()})

    def _renumber(self, was: Sequence[str | None]) -> None:
        gone = [name for name in self.ids if name not in was]
        renumber(self.document, was, gone, self.is_printed)

    def _check_order(self, upper: int) -> None:
        lower = self.document.get((*QUESTIONS, upper + 1))
        if self.ids[upper] in (*sources_of(lower, "series"), *sources_of(lower, "models")):
            raise Unsavable(Text("compose.fault.builds_on", later=upper + 2, earlier=upper + 1))

    def _hand_over_series(self, index: int) -> None:
        """The first question on the series of one that goes describes it from now on."""
        name, tables = self.ids[index], tables_under(self.document.raw, "question")
        for number, table in enumerate(tables, 1):
            if name in sources_of(table, "models"):
                raise Unsavable(Text("compose.fault.compared", number=number))
        heirs = [k for k, table in enumerate(tables) if name in sources_of(table, "series")]
        source = tables[index].get("series")
        if heirs and not source:
            heir, source = (*QUESTIONS, heirs[0]), self.ids[heirs[0]]
            for k in range(len(tables_under(tables[heirs[0]], "pool"))):
                self.document.put((*heir, "pool", k, "series"), None)
            self.document.put((*heir, "series"), None)
            for key in (*SHARED_KEYS, *DRAWING_KEYS, "column"):
                if key in shapes_at(self.document.raw, heir) and key not in tables[heirs[0]]:
                    self.document.put((*heir, key), tables[index].get(key))
        if heirs:
            self._point_at(name, str(source))

    def _point_at(self, old: str, new: str) -> None:
        for place in question_places(self.document.raw):
            if self.document.get((*place, "series")) == old:
                self.document.put((*place, "series"), new)

    def _move_key(self, source: Place, target: Place, key: str) -> None:
        self.document.put((*target, key), self.document.get((*source, key)))
        self.document.put((*source, key), None)


def free_step_name(steps: Sequence[Table] | None) -> str:
    taken = [step.get("name") for step in steps or ()]
    names = (f"step{k}" for k in range(len(taken) + 1, 2 * len(taken) + 2))
    return next(name for name in names if name not in taken)
