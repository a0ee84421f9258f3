"""Where the glyphs stand in the PDF. For FALLING, by hand: a = -76/7 and b = -220/28."""

import re

import pytest

from tests.templates.printed import FALLING, built, glyphs_of, lines_from_the_left

DIGITS = {"western": "0123456789", "arabic": "٠١٢٣٤٥٦٧٨٩", "persian": "۰۱۲۳۴۵۶۷۸۹"}
MARKS = {"western": ".", "arabic": "٫", "persian": "/"}
# An own story with a signed number and a range in it.
STORY = 'story = "من -45 في 2019-2024 م"\n'


@pytest.fixture(scope="module", params=[(c, d) for c in ("ar", "fa") for d in DIGITS], ids="-".join)
def exam(request, tmp_path_factory):
    code, digits = request.param
    head = f'language = "{code}"\ndigits = "{digits}"\ndecimal_mark = "{MARKS[digits]}"\n'
    text = f"{head}{FALLING}start = 1390\n{STORY}"
    return Printed(built(tmp_path_factory.mktemp("rtl"), text, ["Student 01 (B)"]), code, digits)


class Printed:
    def __init__(self, folder, code, digits):
        self.folder, self.code = folder, code
        self.table = str.maketrans("0123456789.", DIGITS[digits] + MARKS[digits])
        self.sheet = "\n".join(lines_from_the_left(folder / "sheets.pdf"))
        self.key = "\n".join(lines_from_the_left(folder / "keys.pdf"))

    def written(self, text):
        return text.replace(" ", "").translate(self.table)


def test_a_minus_is_to_the_left_of_its_digits_in_a_table(exam):
    assert exam.written("−35 −26 −20 −9 −3 5 12") in exam.sheet


def test_a_minus_is_to_the_left_of_its_digits_in_a_sentence(exam):
    # "From −7.87 to −7.85" starts on the right. By covariance, b may be −36.66 / 4.66.
    assert re.search(f"{exam.written('−7.85')}[^\\d−]+{exam.written('−7.87')}", exam.key)


def test_the_terms_of_an_equation_are_in_order(exam):
    equation = {"ar": "ŷ = −10.86 − 7.86t", "fa": "ŷ = −7.86x − 10.86"}[exam.code]
    assert exam.written(equation) in exam.key


def test_the_operands_of_a_worked_line_are_in_order(exam):
    line = {"ar": "−10.86 + (−7.86) × 3 = −34.44", "fa": "(−7.86) × 3 + (−10.86) = −34.44"}
    assert exam.written(line[exam.code]) in exam.key


def test_a_formula_in_a_sentence_runs_from_the_left(exam):
    assert {"ar": "ŷ=a+bt", "fa": "ŷ=ax+b"}[exam.code] in exam.sheet


def test_time_runs_to_the_right_on_a_chart(exam):
    assert exam.written("1390 1391 1392 1393 1394 1395 1396") in exam.key


def test_users_text_keeps_its_digits_and_its_order(exam):
    for text in ("-45", "2019-2024", "Student01(B)", "q1.slope"):
        assert text in exam.sheet


def test_no_western_digit_is_left_in_our_own_text(exam):
    theirs = r"-45|2019-2024|q1\.|01|[A-Z0-9]{6}"
    left = set(re.findall(r"\d", re.sub(theirs, "", exam.key + exam.sheet)))
    assert left == set(exam.written("0123456789"))


@pytest.mark.parametrize("name", ["sheets.pdf", "keys.pdf", "marking-grid.pdf"])
def test_all_text_is_inside_the_margins_and_in_our_fonts(exam, name):
    glyphs = glyphs_of(exam.folder / name)
    assert all(glyph["x0"] > 45 and glyph["x1"] < 550 for glyph in glyphs)
    assert all("Trendsheet" in glyph["fontname"] for glyph in glyphs)
