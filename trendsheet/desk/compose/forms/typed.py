"""What is typed into a box, as a value of the exam file.

Text that cannot be read is kept as text. So it is saved like anything else, `build` refuses it,
and it is still in its box after a reload.
"""

import datetime
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from generator.errors import InputError
from generator.exam.own_data.cells import MAYBE_THOUSANDS, Cell
from generator.files.rows import trimmed
from question_bank.core.text import Text
from templates.text.style import INTO

LONGEST_NUMBER = 40
# Persian textbooks write the decimal mark as a slash. With other digits that is a fraction.
PERSIAN_DECIMAL = re.compile(r"[-−]?[۰-۹]+/[۰-۹]+")
THOUSANDS = re.compile(r"[-+−]?\d{1,3}(,\d{3})+(\.\d+)?")
STRONG_SIGN = re.compile(r"[,،](?=\s|$)|[\t\r\n;؛]")
# No value is written 087, so it ends the number before it.
ZERO_GROUP = re.compile(r"\d [0٠۰]\d\d(?!\d)")
SPACED_THOUSANDS = re.compile(r"[-+−]?\d{1,2} \d{3}([.,]\d+)?")


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return " ".join(map(shown, value))
    if isinstance(value, dict):
        return " ".join(f"{key} {shown(each)}" for key, each in value.items())
    return "" if value is None else str(value)


def with_point(text: str) -> str:
    return text.replace("/", ".") if PERSIAN_DECIMAL.fullmatch(text) else text


def number(text: str) -> int | Decimal | str:
    with suppress(InputError):
        cell = Cell(with_point(text).translate(INTO["western"]).replace("،", ","), 0, 0)
        value = Decimal(cell.value(Path()) if len(text) <= LONGEST_NUMBER else "NaN")
        if value.is_finite():
            return value if "." in f"{value:f}" else int(value)
    return text


def whole(text: str) -> int | Decimal | str:
    value = number(text)
    # 1.000 may be a thousand.
    return int(value) if re.fullmatch(r"-?\d+\.00?", str(value)) else value


def formula(text: str) -> int | Decimal | str:
    return text if "/" in text else number(text)


def label(text: str) -> int | str:
    return int(text) if re.fullmatch(r"0|[1-9][0-9]{0,8}", text) else text


def day(text: str) -> datetime.date | str:
    """Any other date is printed as it was typed."""
    with suppress(ValueError):
        if re.fullmatch(r"(19|2\d)\d\d-\d\d-\d\d", western := text.translate(INTO["western"])):
            return datetime.date.fromisoformat(western)
    return text


def count_or_label(text: str) -> int | str:
    return int(text) if text.isdecimal() and len(text) < LONGEST_NUMBER else text


def number_fault(value: Any) -> Text | None:
    if not isinstance(value, str) or not isinstance(number(value), str):
        return None
    if MAYBE_THOUSANDS.fullmatch(plain := value.translate(INTO["western"]).replace("،", ",")):
        one, other = plain.replace(",", ""), plain.replace(",", ".")
        return Text("compose.fault.two_readings", text=value, one=one, other=other)
    if ZERO_GROUP.search(value):
        return Text("compose.fault.spaces", text=value)
    return Text("compose.fault.no_number", text=value) if value else Text("compose.fault.empty")


def whole_fault(value: Any) -> Text | None:
    if isinstance(value, Decimal):
        return Text("compose.fault.not_whole", text=str(value))
    return number_fault(value)


def numbers_in(text: str) -> list[str]:
    """A comma parts numbers where it has a space after it, or where it cannot be a decimal mark."""
    runs = _filled(STRONG_SIGN.split(text))
    if has_spaced_thousands(runs):
        return runs
    pieces = _filled([piece for run in runs for piece in _parted_by_spaces(run)])
    is_run = len(pieces) == 1 and not THOUSANDS.fullmatch(pieces[0])
    if is_run and len(re.findall("[,،]", pieces[0])) > 1:
        return names_in(pieces[0])
    return pieces


def has_spaced_thousands(runs: Sequence[str]) -> bool:
    """As in `6 400; 7 155`. In `235 298; 268 327`, each run is more likely a year's seasons."""
    spaced = [run for run in runs if " " in run]
    if not (spaced and runs[1:]) or any(isinstance(number(run), str) for run in runs):
        return False
    return any(map(ZERO_GROUP.search, spaced)) or all(map(SPACED_THOUSANDS.fullmatch, spaced))


def _parted_by_spaces(run: str) -> list[str]:
    """Where some spaces part thousands, only the wider gaps are known to part values."""
    return re.split(" {2,}" if ZERO_GROUP.search(run) else " ", run)


def names_in(text: str) -> list[str]:
    return _filled(re.split(r"[\s,;،؛]+", text))


def labels_in(text: str) -> list[str]:
    """The strongest sign parts them, so that `Aug 31, 2020; Sep 7, 2020` is two."""
    sign = next((each for each in ("[\n\t]", "[;؛]") if re.search(each, text)), "[,،]")
    return _filled(re.split(sign, text))


def periods_in(text: str) -> list[str]:
    return names_in(text) if all(map(str.isdecimal, names_in(text))) else labels_in(text)


def lines_in(text: str) -> list[str]:
    return _filled(text.split("\n"))


def joined_labels(labels: Sequence[str]) -> str:
    if any(re.search("[;؛]", each) for each in labels):
        return "".join(f"{each}\n" for each in labels)
    if any(re.search("[,،]", each) for each in labels):
        return "; ".join(labels) + ";" * (len(labels) == 1)
    return ", ".join(labels)


def _filled(pieces: Sequence[str]) -> list[str]:
    return list(filter(None, map(trimmed, pieces)))


@dataclass(frozen=True)
class Atom:
    """One kind of single value, and how several of them share a box."""

    name: str
    read: Callable[[str], Any] = str
    fault: Callable[[Any], Text | None] = lambda value: None
    split: Callable[[str], list[str]] = lines_in
    join: Callable[[Sequence[str]], str] = "\n".join


NUMBER = Atom("number", number, number_fault, numbers_in, "  ".join)
WHOLE = Atom("number", whole, whole_fault, names_in, ", ".join)
FORMULA = Atom("formula", formula)
LABEL = Atom("label", label, split=labels_in, join=joined_labels)
PERIOD = Atom("label", count_or_label, split=periods_in, join=joined_labels)
NAME = Atom("name", split=names_in, join=", ".join)
WORDS, SENTENCES, DAY = Atom("words"), Atom("sentences"), Atom("words", day)


def number_or(*signs: str) -> Atom:
    """Such as a question mark, for a number that is not given."""
    return Atom(
        "number",
        number,
        lambda value: None if value in signs else number_fault(value),
        numbers_in,
        NUMBER.join,
    )
