"""What the site's templates can call, beside the wording."""

import math
from dataclasses import replace
from datetime import datetime, tzinfo
from fractions import Fraction
from functools import cache

from markupsafe import Markup

from question_bank.core.rounding import half_up
from templates.text.language import language_codes
from templates.text.style import Style
from templates.text.words import Words
from templates.views.tables import RowView, TableView
from templates.web.figures import extras, sheet_figure

LETTERS_ACROSS = 30


@cache
def languages() -> list[tuple[str, Markup]]:
    """Each language's code, with its own name for itself."""
    return [(code, Words(Style.of(code))("site.language")) for code in language_codes()]


def moment(time: datetime, zone: tzinfo | None) -> Markup:
    """A script rewrites it in the reader's own calendar and time zone."""
    local = time.astimezone(zone)
    text = f"{local:%Y-%m-%d %H:%M} {local.tzname()}"
    tag = Markup('<time datetime="{}" dir="auto">{}</time>')
    return tag.format(local.isoformat(timespec="seconds"), text)


def points(value: Fraction) -> Fraction:
    return half_up(value, 2)


def for_a_phone(strip: TableView) -> list[TableView]:
    """A long row of data in pieces, so that no value is out of sight. Empty if it fits as it is."""
    texts = [*strip.headings, *(cell.html for row in strip.rows for cell in row.cells)]
    most = max(2, LETTERS_ACROSS // (1 + max(len(text.striptags()) for text in texts)))
    count = len(strip.headings)
    if count <= most:
        return []
    size = math.ceil(count / math.ceil(count / most))
    return [
        replace(
            strip,
            headings=strip.headings[part],
            rows=[RowView(row.label, row.cells[part]) for row in strip.rows],
        )
        for part in (slice(start, start + size) for start in range(0, count, size))
    ]


FOR_PAGES = {
    "for_a_phone": for_a_phone,
    "languages": languages,
    "moment": moment,
    "points": points,
    "extras": extras,
    "sheet_figure": sheet_figure,
}
