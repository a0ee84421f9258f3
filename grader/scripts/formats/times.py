"""Times of handing in, as forms, spreadsheets and Moodle write them."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from typing import get_args

from generator.exam.hand_in import DateOrder, HandIn
from generator.files.headings import folded
from grader.reading.vocabulary import month_numbers
from grader.scripts.identities import western_digits

LONGEST_TIME = 100
MORNING = ("am", "ص", "صباحا", "قظ", "قبلازظهر", "صبح")
AFTERNOON = ("pm", "م", "مساء", "بظ", "بعدازظهر", "عصر")
GREENWICH = ("gmt", "utc", "z", "غرینتش", "جرینتش", "گرینویچ")
# Hours from Greenwich. CST, IST, AST and BST each name several zones, and are left out.
ZONES = {"wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4}
ZONES |= {"cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, **dict.fromkeys(GREENWICH, 0)}
CLOCK = re.compile(r"(?<!\d)(\d\d?) ?[:h] ?(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?!\d)")
OFFSET = re.compile(r"([-+−]) ?(\d\d?)(?::?(\d\d))?(?!\d)")
SERIAL = re.compile(r"[4-6]\d{4}[.,]\d+")


def read_times(
    texts: Sequence[str], hand_in: HandIn
) -> tuple[Sequence[datetime | None], DateOrder | None]:
    """A column's times, and the order of day and month if it had to be inferred."""
    orders = [hand_in.dates] if hand_in.dates else get_args(DateOrder)
    readings = {order: [read_time(text, order, hand_in) for text in texts] for order in orders}
    fewest = min(times.count(None) for times in readings.values())
    whole = [order for order, times in readings.items() if times.count(None) == fewest]
    order = min(whole, key=lambda order: _scatter(readings[order], hand_in.deadline))
    days = {each.date() for each in readings[order] if each}
    matters = hand_in.deadline or len(days) > 1
    is_open = matters and any(readings[other] != readings[order] for other in whole)
    return readings[order], order if is_open else None


def _scatter(times: Sequence[datetime | None], deadline: datetime | None) -> timedelta:
    """Work comes in close together, and close to its deadline."""
    known = [each for each in (*times, deadline) if each]
    return max(known) - min(known) if known else timedelta()


def read_time(text: str, order: DateOrder, hand_in: HandIn) -> datetime | None:
    if not text or len(text) > LONGEST_TIME:
        return None
    try:
        moment = _moment(folded(western_digits(text)), order, hand_in)
        # With a fixed offset, two times compare as instants even across a change of the clocks.
        return moment.replace(tzinfo=timezone(moment.utcoffset() or timedelta()))
    except (ValueError, OverflowError):
        return None


def _moment(text: str, order: DateOrder, hand_in: HandIn) -> datetime:
    if SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86400)
        return datetime(1899, 12, 30, tzinfo=hand_in.zone) + timedelta(seconds=seconds)
    clock = CLOCK.search(text)
    if clock is None:
        return datetime.combine(_day(text, order), time(), hand_in.zone)
    before, after = text[: clock.start()], text[clock.end() :]
    if not re.search(r"\d", before) and (first := re.search(r"\d+([-/.])\d+\1\d+", after)):
        before, after = first[0], after.replace(first[0], "")
    if before.strip() or not hand_in.deadline:
        day = _day(before, order) if before.strip() else date(2000, 1, 1)
    else:
        day = hand_in.deadline.astimezone(hand_in.zone).date()
    words = re.findall(r"[^\W\d]+", after.replace(".", ""))
    hour = _hour(int(clock[1]), words)
    moment = datetime.combine(day, time(hour, int(clock[2]), int(clock[3] or 0)))
    names = [word for word in words if word not in (*MORNING, *AFTERNOON)]
    return moment.replace(tzinfo=_zone(after, names, moment, hand_in.zone))


def _hour(hour: int, words: Sequence[str]) -> int:
    if any(word in AFTERNOON for word in words):
        return hour % 12 + 12
    return hour % 12 if hour <= 12 and any(word in MORNING for word in words) else hour


def _zone(after: str, names: Sequence[str], moment: datetime, usual: tzinfo) -> tzinfo:
    offset = OFFSET.search(after)
    if re.search(r"\d", OFFSET.sub("", after, count=1)) or len(names) > 1:
        raise ValueError(after)
    if offset and set(names) <= set(GREENWICH):
        size = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(size if offset[1] == "+" else -size)
    if not names or names[0] == (usual.tzname(moment) or "").casefold():
        return usual
    if offset or names[0] not in ZONES:
        raise ValueError(after)
    return timezone(timedelta(hours=ZONES[names[0]]))


def _day(text: str, order: DateOrder) -> date:
    numbers = [int(each) for each in re.findall(r"\d+", text)]
    # The last name: "mar. 4 févr." starts with Tuesday.
    names = _month_pattern().findall(text)
    if names and len(numbers) == 2:
        day, year = numbers if numbers[0] <= 31 else reversed(numbers)
        month = _months()[names[-1]]
    elif numbers[:1] > [31]:
        year, month, day = numbers
    else:
        day, month, year = numbers
        day, month = (day, month) if order == "day/month" else (month, day)
    if 1380 <= year < 1440:
        return _from_solar(year, month, day)
    if not 2000 <= (year := year + 2000 * (year < 100)) < 2200:
        raise ValueError(text)
    return date(year, month, day)


def _from_solar(year: int, month: int, day: int) -> date:
    import jdatetime

    gregorian: date = jdatetime.date(year, month, day).togregorian()
    return gregorian


@cache
def _months() -> Mapping[str, int]:
    """With the Iranian months as Moodle's calendar spells them in English."""
    solar = "farvardin ordibehesht khordad tir mordad shahrivar mehr aban azar dey bahman esfand"
    return {**month_numbers(), **{name: k for k, name in enumerate(solar.split(), 1)}}


@cache
def _month_pattern() -> re.Pattern[str]:
    names = "|".join(map(re.escape, sorted(_months(), key=len, reverse=True)))
    return re.compile(rf"(?<![^\W\d])(?:{names})(?![^\W\d])")
