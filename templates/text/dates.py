"""The day of an exam, in its language and calendar."""

import datetime

from markupsafe import Markup

from question_bank.core.text import Text
from templates.text.direction import in_order
from templates.text.words import Words


def date_in_words(day: datetime.date | str, words: Words) -> Markup:
    """Text is the instructor's own, and is printed as it was typed."""
    if isinstance(day, str):
        return words.html(day)
    if words.style.calendar == "solar_hijri":
        import jdatetime

        solar = jdatetime.date.fromgregorian(date=day)
        month = Text(f"time.month.names.{solar.month}")
        return words("time.solar_date", day=solar.day, month=month, year=solar.year)
    from babel.dates import format_date

    style = words.style
    return in_order(style.numerals(format_date(day, "long", style.language)), style.direction)
