import datetime
from fractions import Fraction

import pytest

from question_bank.core.text import Symbols, Text
from templates.results.feedback import with_symbols
from templates.text.dates import date_in_words
from templates.text.style import Style
from templates.text.words import Words


def words(second=None, **style):
    return Words(Style.of("en", **style), second)


def test_the_digits_of_a_message_follow_the_exam():
    persian = words(digits="persian", decimal_mark="/")
    assert persian.shown(Text("time.quarter.names.1")) == "Q۱"
    assert persian.shown(Text("sheet.points", count=1)) == "۱ point"


def test_users_text_keeps_its_digits():
    text = Text("story.unit", unit="1.5 <t> {x} $y$")
    assert words(digits="arabic", decimal_mark=",").shown(text).endswith("1.5 <t> {x} $y$.")


def test_text_for_files_has_ascii_numbers():
    persian = words(digits="arabic", decimal_mark="/")
    assert persian.plain(Text("sheet.points", count=Fraction("2.5"))) == "2.5 points"


@pytest.mark.parametrize(
    ("mark", "listed"), [(".", "0.5, 1 and 2"), (",", "0,5; 1 and 2"), ("٫", "0٫5; 1 and 2")]
)
def test_a_list_of_numbers_cannot_be_taken_for_decimals(mark, listed):
    assert words(decimal_mark=mark).shown((Fraction("0.5"), 1, 2)) == listed


def test_a_list_in_a_formula_cannot_be_taken_for_decimals():
    assert words(decimal_mark=",").shown(Symbols("−0.5, 0.5, 1.5")) == "−0,5; 0,5; 1,5"


def test_a_division_is_never_written_like_a_decimal_slash():
    slash = words(decimal_mark="/")
    assert slash.shown(Symbols("1/2 + 0.5 + e/y")) == "1 ÷ 2 + 0/5 + e/y"
    assert 'class="frac"' in slash.html(Symbols("⟨1/2⟩"))


def test_a_second_language_leaves_out_what_is_the_same_in_both():
    html = words("fr").both("Own story.", Text("time.year.heading"))
    assert html.striptags() == "Own story. Year Année"


@pytest.mark.parametrize(
    ("code", "day", "printed"),
    [
        ("fr", "2027-01-14", "14 janvier 2027"),
        ("ar", "2027-01-14", "14 يناير 2027"),
        # Nowruz 1404, and the leap day before it.
        ("fa", "2025-03-21", "۱ فروردین ۱۴۰۴"),
        ("fa", "2025-03-20", "۳۰ اسفند ۱۴۰۳"),
    ],
)
def test_a_date_is_in_the_exams_calendar(code, day, printed):
    html = date_in_words(datetime.date.fromisoformat(day), Words(Style.of(code)))
    assert html.striptags() == printed


@pytest.mark.parametrize(
    ("symbols", "plain"),
    [("e^2", "e²"), ("∑[t]^2", "∑t²"), ("~y_1", "ȳ₁"), ("S_xy", "S_xy"), ("⟨y/2⟩", "y / 2")],
)
def test_symbols_keep_their_meaning_in_plain_text(symbols, plain):
    assert words(digits="persian").plain(Symbols(symbols)) == plain


def test_a_slip_runs_from_the_left_in_an_arabic_note():
    arabic = Words(Style.of("ar"))
    note = arabic.plain(Text("note.slip", symbol=Symbols("∑[t]y"), value=Fraction("-4.5")))
    html = with_symbols(f"{note} <b>", "slip", arabic)
    assert 'dir="ltr">∑ty = −4.5</span>' in html and "<b>" not in html
