"""Whatever a key prints, a student may type."""

import re
from itertools import product

import pytest
from markupsafe import Markup

from question_bank.fields.choices import OpenField
from templates.documents import body
from templates.text.language import language_codes
from templates.text.words import Words
from templates.views.answers import view_of
from tests.question_bank.bank import OPTIONS
from tests.support import Sheet

NUMBERS = list(product(["western", "arabic", "persian"], [".", ",", "٫", "/"]))
QUESTIONS = {kind: {"kind": kind, **options[0]} for kind, options in OPTIONS.items()} | {
    "negative": {"kind": "least_squares", "data": [12, 5, -3, -9, -20, -26, -35]},
    "thousands": {"kind": "least_squares", "data": [1200, 2350, 3100, 4725, 5010]},
    "picked": {"kind": "least_squares", "multiple_choice": ["slope", "forecast"]},
    "exponential": {"kind": "curve", "shape": "exponential"},
    "logarithmic": {"kind": "curve", "shape": "logarithmic"},
    "cubic": {"kind": "curve", "shape": "cubic"},
    "numbers": {"kind": "derivation", "numbers": True, "coding": "from_one"},
    "items": {"kind": "concepts", "count": 52},
}


def as_typed(html):
    """Only what a keyboard cannot do is changed: a stacked fraction, and a raised power."""
    html = str(html).replace('<span class="sum">∑</span>', "∑")
    html = re.sub(r'<span class="top">(.*?)</span><span>(.*?)</span>', r"(\1)/(\2)", html)
    return Markup(html.replace("<sup>", "^")).striptags()


def in_full(view, key):
    """Of a lettered option that is a stacked fraction, one types the letter."""
    return view.brief(key) if 'class="frac"' in view.answer(key) else view.answer(key)


@pytest.mark.parametrize("code", language_codes())
@pytest.mark.parametrize("name", QUESTIONS)
def test_the_printed_answers_are_correct_in_every_number_style(name, code):
    sheet = Sheet(QUESTIONS[name], language=code)
    fields = {n: f for n, (_, f) in sheet.fields.items() if not isinstance(f, OpenField)}
    wrong = []
    for digits, mark in NUMBERS:
        sheet.exam = sheet.exam.model_copy(update={"digits": digits, "decimal_mark": mark})
        sheet.words = Words(sheet.exam.style)
        views = {name: view_of(field, sheet.words) for name, field in fields.items()}
        key = sheet.exercise.key
        full = {name: as_typed(in_full(view, key)) for name, view in views.items()}
        brief = {name: as_typed(view.brief(key)) for name, view in views.items()}
        for typed in [full] if full == brief else [full, brief]:
            marks = sheet.mark(typed)
            wrong += [(digits, mark, typed[n]) for n in typed if marks[n].verdict != "correct"]
    assert wrong == []


@pytest.mark.parametrize("code", language_codes())
@pytest.mark.parametrize("kind", OPTIONS)
def test_every_kind_has_all_its_words_on_a_bilingual_page(kind, code):
    second = "ar" if code == "en" else "en"
    sheet = Sheet(QUESTIONS[kind], language=code, second_language=second, formula_sheet=True)
    for template in ("sheet", "key"):
        html = body(template, sheet.exam.masthead, [sheet.record.script(sheet.exam)])
        assert f'lang="{second}"' in html
        assert not set(html) & set("{}$⟨")
