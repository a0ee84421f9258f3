"""What a slip in TOML really is. The parser names only the character at which it gave up."""

import datetime as clock
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

# Text in each of TOML's four kinds of quotation mark, and comments.
TEXT = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|"(?:\\[^\n]|[^"\\\n])*"|\'\'\'.*?\'{3,5}|\'[^\'\n]*\'|#[^\n]*',
    re.DOTALL,
)
LONGEST_LINE = 2000  # Of which advice is given. Some patterns are slow on a very long one.
PATH_KEY = re.compile(r"\b(?:logo|data|templates)\s*=\s*$")
PATH = re.compile(r"\b[A-Za-z]:\\|\b(?:logo|data|templates)\s*=")
# Nobody means a backspace or a form feed. A tab or a new line may be meant, but not in these.
SWALLOWED = re.compile(
    r"\\(?:[bf][a-z]*|t(?:au|heta|ilde|imes|ext[a-z]*)\b|r(?:ho|ight[a-z]*)\b|n(?:eq|abla)\b)"
    r"|\b[A-Z]:\\[tr]\w+"
)
WHOLE_NUMBERS = re.compile(r"\[[-\d,\s]*\]")
DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})")
TIME = re.compile(r"(\d{1,2})(?:\s*[:h.]\s*(\d\d)?(?::(\d\d))?)?\s*([ap])?\.?m?\.?", re.IGNORECASE)
FOR_PATHS = "Write / for each backslash, or put the path in single quotation marks"
FOR_TEXT = (
    "Write it twice, as \\\\, or put the text in single quotation marks. "
    "LaTeX is not typeset: type the symbol itself, such as α."
)
TRUTHS = dict.fromkeys(("true", "yes", "on", "vrai", "oui", "نعم", "بله"), "true")
TRUTHS |= dict.fromkeys(("false", "no", "off", "faux", "non", "لا", "خیر"), "false")
LAST_RESORT = "Text needs straight quotation marks, and numbers Western digits and a point."
# Each pattern is looked for in a line from which text and comments have been emptied.
SLIPS = (
    (r"[^\S \t]", "The line has a no-break space, as text from a web page does. Type it again."),
    (
        r"[\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]",
        "The line has an invisible mark, as right-to-left or pasted text may. Type it again.",
    ),
    (r"(?:^|[=,\[])\s*[“”„«»‘’]", 'Use straight quotation marks, "like these", not curled ones.'),
    (r"^\s*(?://|;|%|--)|\s//", "A comment starts with #."),
    (r"^\s*\[\[?[\w.]+$|^\s*\[\[[\w.]+\]$", "Close the heading's brackets, as in [[question]]."),
    (r"^\s*[A-Za-z_]+\s*:", "Write = between a key and its value, not a colon."),
    (r"\{[^=}]*:", "Write = between a key and its value, as in { slope = 2 }."),
    (r"^\s*[A-Za-z_]+(?: +[A-Za-z_]+)+ *=", "A key has no spaces: join its words with _."),
    (r"(?i)=\s*(?:none|null)?\s*$", "Give the key a value, or remove the line."),
    (r"''\w", 'Text with an apostrophe needs double quotation marks, as in "l\'an".'),
    (r'""[^,=\]}]*\w.*"|"{4}', 'Inside text, write a quotation mark as \\".'),
    (r"[=,\[]\s*(?:\"(?!\")|'(?!'))", 'Close the text on its line. Several lines go inside """.'),
)
# These are about numbers, and are not looked for in words that lack their quotation marks.
NUMBER_SLIPS = (
    (r"(?![0-9])\d|[٫٬]", "Type numbers with Western digits and a point; `digits` sets the print."),
    (r"\d\s*[%٪]", "Leave the percent sign out. A share is a decimal: 0.5 for 50%."),
    (r"[−–—]\s*\d", "Type a minus sign as the plain hyphen, -."),
    (r"[;،؛]", "Part a list's values by plain commas, with a point for decimals: [1.5, 2]."),
    (r"=\s*[-+]?\d{1,3}(?:[ ']\d{3})+\s*$", "Write a number without spaces, as in 12500."),
    (
        r"=\s*[-+]?[\d.]+,\d+\s*(?:$|}|,\s*[a-z])",
        "A number has a decimal point and no comma: 0.5 for 0,5, and 12500 for 12,500.",
    ),
    (r"=\s*\(|=\s*[-+\d.]+\s*,\s*[-+\d.]", "A list goes in square brackets, as in [1, 2, 3]."),
    (r"\d\s*/\s*\d", "Write a fraction as a decimal: 0.25 for 1/4."),
    (r"(?<![\d.])\.\d|\d\.(?![\d.])", "A decimal point needs a digit on each side, as in 0.5."),
    (r"\d,0\d", "A number has no comma in it: 1050 for 1,050, and 1.05 for 1,05."),
    (r"(?<![\w.])0\d", "A number cannot start with 0. Drop it, or put text in quotation marks."),
    (r"=\s*\d+\s*(?:-|\.\.|to)\s*\d+\s*$", "A range is its two ends in square brackets: [5, 9]."),
    (r"[\d\"']\s+[-\d]|\"\"\s+\"\"", "Put a comma between the values of a list, as in [1, 2, 3]."),
    (r"=\s*[$€£]?[-+\d.]+\s*[^\d\s,.\]}]+\s*$", "Give the number alone, without its unit."),
)


class Line(NamedTuple):
    whole: str
    bare: str  # Without its comment, and with nothing between quotation marks.
    key: str
    value: str


class Slip(NamedTuple):
    """One that TOML accepts, and reads as something else."""

    line: int
    cause: str
    fix: str
    is_path: bool = False


def advice(cause: str, line: str) -> str:
    """`cause` is the parser's, and `line` the one at which it stopped."""
    if "twice" in cause or "overwrite" in cause:
        return "Give each table and each key once: merge the two."
    bare = _emptied(line[:LONGEST_LINE]).rstrip(" \t")
    key, _, value = bare.partition("=")
    parts = Line(line, bare, key.strip(), value.strip())
    if re.search("Unescaped|hex value|Escaped", cause) or re.search(r'= *"[^"]*\\" *$', line):
        return _backslash(parts)
    checks: tuple[Callable[[Line], str | None], ...] = (_slip, _moment, _truth, _words, _number)
    if found := next(filter(None, (check(parts) for check in checks)), None):
        return found
    if "Unclosed array" in cause:
        return "A list on or above this line lacks a comma, or its closing ]."
    if "Unterminated string" in cause:
        return "Some text lacks its closing quotation marks."
    return LAST_RESORT


def silent_slips(text: str) -> Iterator[Slip]:
    """Of a file that is valid TOML."""
    for found in TEXT.finditer(text):
        if not found[0].startswith('"') or "\\" not in found[0]:
            continue
        single = found[0].replace("\\\\", "//")
        number = text.count("\n", 0, found.start()) + 1
        before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        if PATH_KEY.search(before) and (escape := re.search(r"\\[btnfr]", single)):
            yield Slip(number, _swallowed(escape[0]), f"{FOR_PATHS}.", is_path=True)
        elif escape := SWALLOWED.search(single):
            number += single.count("\n", 0, escape.start())
            yield Slip(number, _swallowed(escape[0]), FOR_TEXT)
    yield from _decimal_commas(_emptied(text))


def _swallowed(typed: str) -> str:
    return f"between double quotation marks, the backslash of {typed} makes a control character"


def _decimal_commas(bare: str) -> Iterator[Slip]:
    """In [12,5, 13,25] some commas have a space after them, and never two in a row lack it."""
    for found in WHOLE_NUMBERS.finditer(bare):
        values = re.split(r",\s+", found[0].strip("[], \t\n"))
        pairs = [value for value in values if "," in value]
        if len(pairs) > 1 and all(pair.count(",") == 1 for pair in pairs):
            cause = f"{pairs[0]} is read as two numbers"
            fix = "If it is one, write it with a decimal point and no comma."
            yield Slip(bare.count("\n", 0, found.start()) + 1, cause, fix)


def _emptied(text: str) -> str:
    def emptied(found: re.Match[str]) -> str:
        return ("" if found[0][0] == "#" else found[0][0] * 2) + "\n" * found[0].count("\n")

    return TEXT.sub(emptied, text)


def _backslash(line: Line) -> str:
    said = "Between double quotation marks, a backslash starts a special character."
    if not PATH.search(line.whole):
        return f"{said} {FOR_TEXT}"
    whole = re.fullmatch(r'\s*(\w+)\s*=\s*"([^"\']*)"\s*(?:#.*)?', line.whole)
    return f"{said} {FOR_PATHS}" + (f": {whole[1]} = '{whole[2]}'" if whole else ".")


def _slip(line: Line) -> str | None:
    return next((fix for pattern, fix in SLIPS if re.search(pattern, line.bare)), None)


def _number(line: Line) -> str | None:
    if line.key == "duration":
        return "Give the minutes as a number alone, in Western digits: duration = 90."
    return next((fix for pattern, fix in NUMBER_SLIPS if re.search(pattern, line.bare)), None)


def _truth(line: Line) -> str | None:
    word = TRUTHS.get(line.value.casefold())
    if word or re.search(r"[=,\[]\s*(?:True|False|TRUE|FALSE)\b", line.bare):
        return "Write true or false, in small letters" + (f": {line.key} = {word}" if word else ".")
    return None


def _words(line: Line) -> str | None:
    """Text without its quotation marks."""
    is_text = line.key in ("title", "course", "institution", "instructions", "story", "unit")
    if re.search(r"[\"']{2}", line.value):
        return None
    if is_text or re.match(r"[^\W\d]|[\\/~]|\.+[\\/]", line.value):
        mark = "'" if "\\" in line.value else '"'
        return f"Text needs quotation marks: {line.key} = {mark}{line.value}{mark}"
    if re.search(r"[\[,]\s*[^\W\d]\w*\s*[,\]]", line.value):
        return 'Each word of a list needs its own quotation marks, as in ["slope", "trend"].'
    return None


def _moment(line: Line) -> str | None:
    value = "".join(str(unicodedata.decimal(char, char)) for char in line.value)
    found = DATE.match(value)
    is_dated = line.key in ("date", "deadline") and '""' not in value
    if not is_dated and not (found and 4 in (len(found[1]), len(found[4]))):
        return None
    said = "Write a date as year-month-day, in Western digits"
    as_text = f' To print it as typed, write date = "{line.value}".' if line.key == "date" else ""
    days = _days(found[1], found[3], found[4]) if found else []
    if not found or not days:
        example = "2027-01-14 10:30:00" if line.key == "deadline" else "2027-01-14"
        return f"{said}, on a Gregorian day that exists, such as {example}.{as_text}"
    rest = value[found.end() :].strip(" T,")
    if rest and line.key == "date":
        return f"{said}, with no time: date = {days[0]}.{as_text}"
    if rest:
        said += ", and a time as hours:minutes:seconds"
    ways = " or ".join(f"{line.key} = {day}{_time(rest)}" for day in days)
    return f"{said}: {ways}.{as_text}"


def _days(first: str, middle: str, last: str) -> list[clock.date]:
    """Each day that the three numbers may mean. A Hijri year is not taken for a Gregorian one."""
    year = f"20{last}" if len(last) == 2 else last
    orders = [(year, middle, first), (year, first, middle)]
    days = []
    for order in [(first, middle, last)] if len(first) == 4 else orders:
        with suppress(ValueError):
            days.append(clock.date(*map(int, order)))
    return [day for day in dict.fromkeys(days) if day.year >= 1900]


def _time(typed: str) -> str:
    """To follow a date. One that cannot be read is shown by an example."""
    if found := TIME.fullmatch(typed):
        hour, minute, second = (int(found[k] or 0) for k in (1, 2, 3))
        if found[4]:
            hour = hour % 12 + (12 if found[4] in "pP" else 0)
        with suppress(ValueError):
            return f" {clock.time(hour, minute, second)}"
    return " HH:MM:SS" if typed else ""
