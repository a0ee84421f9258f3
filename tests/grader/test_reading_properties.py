"""What we print we read back, and no text at all makes a reader fail."""

from decimal import Decimal
from fractions import Fraction
from functools import cache

import pytest
from babel.numbers import format_decimal
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.reading.algebra.equations import read_equation
from grader.reading.answers import Typed, read_answer
from grader.reading.characters import Unreadable, is_blank
from grader.reading.lists import split_list
from grader.reading.numbers import read_number
from templates.text.style import Style
from templates.text.words import Words
from templates.views.answers import view_of
from tests.support import Sheet

STYLES = [Style.of("en", decimal_mark=mark) for mark in ".,/"]
DIGITS = ["0123456789", "٠١٢٣٤٥٦٧٨٩", "۰۱۲۳۴۵۶۷۸۹"]
PIECES = [
    *"0129.,/-+*^()=≈ \n%;:eytx٫٬۱٢²½'\"$[|\u200f",
    *("ln", "log", "exp", "∑", "10^", "2026", "or", "and", "is", "0.0", "999999999999"),
]
QUESTIONS = [
    {"kind": "least_squares", "ask": ["slope", "equation", "direction"]},
    *(
        {"kind": "curve", "shape": s, "ask": ["equation"]}
        for s in ("cubic", "exponential", "logarithmic")
    ),
    *({"kind": kind} for kind in ("freehand", "derivation")),
]

styles = st.sampled_from(STYLES)
digits = st.sampled_from(DIGITS).map(lambda each: str.maketrans(DIGITS[0], each))
numbers = st.builds(
    lambda units, places: Decimal(units).scaleb(-places),
    st.integers(-(10**9), 10**9),
    st.integers(0, 6),
)
texts = st.text(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@cache
def fields():
    """One of each type and shape."""
    every = (field for _, field in Sheet(*QUESTIONS).fields.values())
    return list({(type(field), getattr(field, "shape", "")): field for field in every}.values())


def printed(number, style):
    return style.number(Fraction(number), -number.as_tuple().exponent)


@given(numbers, styles, digits)
def test_a_printed_number_reads_back_with_its_places(number, style, digits):
    first = read_number(printed(number, style).translate(digits), style)[0]
    assert (first.value, first.places) == (Fraction(number), -number.as_tuple().exponent)


@given(numbers, st.sampled_from(["en", "en_IN", "fr", "de", "de_CH", "ar_EG", "fa", "sv"]), digits)
def test_a_number_in_any_locales_format_is_among_the_readings(number, locale, digits):
    text = format_decimal(
        number, locale=locale, decimal_quantization=False, numbering_system="default"
    )
    assert Fraction(number) in [
        each.value for each in read_number(text.translate(digits), STYLES[0])
    ]


@given(
    st.lists(numbers, min_size=2, max_size=8),
    styles,
    digits,
    st.sampled_from(["; ", ", ", " ", "\r\n", "\t", "؛"]),
)
def test_a_printed_list_reads_back(values, style, digits, separator):
    text = separator.join(printed(value, style) for value in values).translate(digits)
    items = split_list(text, len(values), style)
    assert [read_number(item, style)[0].value for item in items] == list(map(Fraction, values))


@given(st.lists(numbers, min_size=2, max_size=4), styles, digits, st.booleans())
def test_a_printed_equation_reads_back(values, style, digits, highest_first):
    powers = ["", "t", "t²", "t³"]
    terms = [printed(value, style) + power for value, power in zip(values, powers, strict=False)]
    text = " + ".join(terms[::-1] if highest_first else terms).replace("+ −", "− ")
    first = read_equation(f"ŷ = {text}".translate(digits), style, "polynomial", len(values))[0]
    assert [each.value for each in first] == list(map(Fraction, values))


def check_any_text(text, style):
    words = Words(style)
    for field in fields():
        reading = read_answer(field, Typed(text), words)
        assert bool(reading.answers) + bool(reading.problem) + is_blank(text) == 1
        shown = [view_of(field, words).ascii(answer) for answer in reading.answers]
        assert all(shown) and (reading.problem is None or words.plain(reading.problem))
    try:
        assert len(split_list(text, 3, style)) == 3
    except Unreadable as error:
        assert words.plain(error.reason)


@settings(max_examples=300)
@given(texts, styles)
def test_any_text_is_a_value_or_unreadable(text, style):
    check_any_text(text, style)


@pytest.mark.parametrize(
    "text", ["R" * 94 + ".----------(9'", "--" + "\0" * 130 + "2.79"], ids=["letters", "nul"]
)
def test_what_the_fuzzer_found(text):
    """The first made a pattern backtrack without end; the second passed for 130 nested sums."""
    assert not any(read_answer(f, Typed(text), Words(STYLES[0])).answers for f in fields())
