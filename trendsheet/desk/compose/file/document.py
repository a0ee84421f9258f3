"""An exam file that can be changed, place by place."""

import re
import tomllib
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from trendsheet.desk.compose.file import values
from trendsheet.desk.compose.file.statements import Place, Statement, plain_lines, statements_of
from trendsheet.desk.compose.file.values import at, changed, is_same

# These are written under headers of their own, as the manual has them.
LISTS = ("question", "pool", "step", "mistake", "own")
TABLES = ("marking", "hand_in", "homework")
HEADER = re.compile(r"""(\s*\[+)(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^]"'])+""")


class Uneditable(Exception):
    """The text is laid out so that a change to it would say something else too."""


class Document:
    def __init__(self, text: str) -> None:
        self._ending = next(iter(re.findall(r"\r\n?|\n", text)), "\n")
        self._is_ended = not text or text.endswith(("\n", "\r"))
        self._load(text if self._is_ended else text + self._ending)

    @property
    def text(self) -> str:
        return self._text if self._is_ended else re.sub(r"(\r\n|\r|\n)\Z", "", self._text)

    def get(self, place: Place) -> Any:
        return at(self.raw, place)

    def put(self, place: Place, value: Any) -> None:
        """None removes what is there. The place after a list's last item adds one."""
        if is_same(self.get(place), value):
            return
        wanted = values.essence(changed(self.raw, place, value))
        self._put(place, value)
        if values.essence(self.raw) != wanted:
            raise Uneditable(place)
        if place[0] in TABLES and self._block(place[:1]).strip() == f"[{place[0]}]":
            self._remove(place[:1])

    def append(self, place: Place, value: Any) -> int:
        """Gives its index."""
        index = len(self.get(place) or ())
        self.put((*place, index), value)
        return index

    def swap(self, place: Place, one: int, other: int) -> None:
        first, second = (*place, one), (*place, other)
        if self._holder(first):
            items = list(self.get(place))
            items[one], items[other] = items[other], items[one]
            return self.put(place, items)
        texts = self._texts(lambda each: not each.is_under(first) and not each.is_under(second))
        for here, there in ((first, second), (second, first)):
            texts[self._indices(here)[0]] = self._block(there)
        return self._load("".join(texts))

    def duplicate(self, place: Place, index: int) -> None:
        """The copy comes next."""
        if self._holder((*place, index)):
            items = self.get(place)
            return self.put(place, [*items[: index + 1], *items[index:]])
        block = self._block((*place, index))
        return self._add(self._indices((*place, index))[-1] + 1, self._ending + block)

    def nest(self, place: Place, key: str) -> None:
        """A table becomes the first of a list inside itself, as a question of its own pool."""
        if self._holder(place):
            return self.put(place, {key: [self.get(place)]})
        texts = self._texts()
        for index in self._indices(place):
            each = self._statements[index]
            if each.role == "header" and each.place == place:
                texts[index] += f"{self._ending}[[{values.dotted((*place, key))}]]{self._ending}"
            elif each.role == "header":
                name = values.dotted((*place, key, *each.place[len(place) :]))
                texts[index] = _renamed(each.text, name)
        return self._load("".join(texts))

    def _put(self, place: Place, value: Any) -> None:
        old = self.get(place)
        if is_same(old, value):
            return
        if holder := self._holder(place):
            self._restate(
                holder, changed(self.get(holder.place), place[len(holder.place) :], value)
            )
        elif old is None:
            self._insert(place, value)
        elif isinstance(old, dict) and isinstance(value, dict):
            self._merge(place, old, value)
        elif _are_tables(old) and _are_tables(value):
            for index in (*range(len(value)), *reversed(range(len(value), len(old)))):
                self._put((*place, index), at(value, (index,)))
        else:
            self._remove(place)
            if value is not None:
                self._insert(place, value)

    def _load(self, text: str) -> None:
        self.raw: dict[str, Any] = tomllib.loads(plain_lines(text), parse_float=Decimal)
        self._text, self._statements = text, statements_of(text)

    def _holder(self, place: Place) -> Statement | None:
        """The `key = value` that is this place, or holds it."""
        held = (each for each in self._statements if each.role == "value")
        return next((each for each in held if place[: len(each.place)] == each.place), None)

    def _indices(self, place: Place) -> list[int]:
        return [k for k, each in enumerate(self._statements) if each.is_under(place)]

    def _block(self, place: Place) -> str:
        return "".join(each.text for each in self._statements if each.is_under(place))

    def _texts(self, is_kept: Callable[[Statement], bool] = bool) -> list[str]:
        return [each.text if is_kept(each) else "" for each in self._statements]

    def _add(self, index: int, text: str) -> None:
        texts = self._texts()
        texts.insert(index, plain_lines(text).replace("\n", self._ending))
        self._load("".join(texts))

    def _restate(self, holder: Statement, value: Any) -> None:
        text, keys = plain_lines(holder.text), holder.place[len(holder.table) :]
        if value is not None:
            text = values.restated(text, keys, self.get(holder.place), value)
        else:
            text = (comment := values.comment_on(text, keys)) and f"{comment}\n"
        texts = self._texts()
        texts[self._statements.index(holder)] = text.replace("\n", self._ending)
        self._load("".join(texts))

    def _merge(self, place: Place, old: dict[str, Any], new: dict[str, Any]) -> None:
        for key in (*new, *(key for key in old if key not in new)):
            self._put((*place, key), new.get(key))

    def _remove(self, place: Place) -> None:
        first, texts = self._indices(place)[0], self._texts(lambda s: not s.is_under(place))
        if first and self._statements[first - 1].role == "blank":
            texts[first - 1] = ""
        self._load("".join(texts))

    def _insert(self, place: Place, value: Any) -> None:
        if isinstance(place[-1], int):
            return self._insert_item(place, value)
        if place[-1] in LISTS and _are_tables(value):
            return self._insert_all(place, value)
        if len(place) > 1 and place[0] in TABLES and place[0] not in self.raw:
            self._insert_table(place[:1], self._indices(("question",))[:1])
        headers = [each.place for each in self._statements if each.role == "header"]
        table = max(((), *(each for each in headers if place[: len(each)] == each)), key=len)
        keys = place[len(table) :]
        if self.get(place[: len(table) + 1]) is None:
            keys, value = keys[:1], changed(None, keys[1:], value)
        own = (k for k, s in enumerate(self._statements) if s.table == table and _is_content(s))
        return self._add(max(own, default=-1) + 1, values.statement(keys, value))

    def _insert_all(self, place: Place, tables: Sequence[Any]) -> None:
        for table in tables:
            self.append(place, table)

    def _insert_item(self, place: Place, value: Any) -> None:
        if place[-2] not in LISTS and self.get(place[:-1]) is None:
            return self._insert(place[:-1], [value])
        # After the list, or else at the end of the table that is to hold it.
        nearest = self._indices(place[:-1]) or self._indices(place[:-2])
        filled = [k + 1 for k in nearest if self._statements[k].role != "blank"]
        gap = "\n" if filled else ""
        self._add(max(filled, default=0), f"{gap}[[{values.dotted(place)}]]\n")
        return self._merge(place, {}, value)

    def _insert_table(self, place: Place, before: Sequence[int]) -> None:
        header = f"[{values.dotted(place)}]\n"
        if before and not self._holder(("question",)):
            self._add(before[0], f"{header}\n")
        else:
            self._add(len(self._statements), f"\n{header}")


def _is_content(statement: Statement) -> bool:
    return statement.role in ("header", "value")


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(e, dict) for e in value)


def _renamed(header: str, name: str) -> str:
    return HEADER.sub(lambda found: found[1] + name, header, count=1)
