"""The words that may stand beside a typed number, and those that change it.

Students type in whichever language they think in, so all of these hold in every exam. A language
file can add to each list under [reading].
"""

import re
from collections.abc import Mapping
from functools import cache

from babel.dates import get_month_names

from generator.files.headings import folded
from templates.text.language import words_in_any_language

LETTER = r"[^\W\d_²³¹⁰⁴-⁹]"
MONTH_LOCALES = ("en", "fr", "ar", "ar_SY", "ar_DZ", "ar_MA", "fa")
SOLAR_MONTHS = "فروردین اردیبهشت خرداد تیر مرداد شهریور مهر آبان آذر دی بهمن اسفند"
LISTS = {
    "about": "environ حوالي تقريبا حدود",
    "or": "ou أو يا",
    "and": "and et و &",
    "percent": "percent percentage pct pourcent بالمئة بالمائة بالمية درصد",
    # The last word of a label that has no equals sign: "the slope is 2.79".
    "labels": (
        "is equals answer slope intercept forecast trend mean a b r est vaut égale réponse pente "
        "prévision هو هي يساوي تساوي الميل الجواب الإجابة برابر شیب جواب پاسخ usd eur gbp us rs sar"
    ),
    "not_units": (
        "no never down decrease decreasing decline fall falling drop loss below above under sqrt "
        "log ln moins négatif négative baisse diminution pas demi "
        "سالب ناقص ليس نقص انخفاض نصف منفی منهای کاهش نیست نیم"
    ),
}


def words_of(text: str) -> list[str]:
    return re.findall(rf"{LETTER}+", folded(text))


@cache
def known(kind: str) -> frozenset[str]:
    words = {*LISTS[kind].split(), *words_in_any_language(f"reading.{kind}")}
    # A spreadsheet shows 12.5 as "12. Mai" once it has taken it for a date.
    months = {name.split()[0] for name in month_numbers()} if kind == "not_units" else ()
    return frozenset({*map(folded, words), *months})


def has_word(text: str, kind: str) -> bool:
    words = words_of(text)
    return bool(words) and not known(kind).isdisjoint(words)


@cache
def month_numbers() -> Mapping[str, int]:
    months = {folded(name): k for k, name in enumerate(SOLAR_MONTHS.split(), 1)}
    for locale in MONTH_LOCALES:
        wide = get_month_names("wide", "stand-alone", locale)
        for names in (wide, get_month_names("abbreviated", "stand-alone", locale)):
            months |= {folded(name).rstrip("."): number for number, name in names.items()}
    return months
