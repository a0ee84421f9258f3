from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.reading.algebra.equations import read_equation
from grader.reading.characters import Unreadable
from grader.reading.lists import split_list
from grader.reading.numbers import read_number
from templates.text.style import Style
from tests.support import fractions

EN = AR = Style.of("en")
FR = Style.of("en", decimal_mark=",")
FA = Style.of("en", decimal_mark="/")


@pytest.mark.parametrize(
    ("style", "value", "spellings"),
    [
        (EN, "12.57", [" 12.570 ", "12,57", "1.257E+01", "12.57.", "a: 12.57", "１２．５７"]),
        (EN, "0.87", ["+.87", ",87", "about 0.87", "≈0.87"]),
        (EN, "-2.79", ["−2.79", "– 2.79", "'-2.79", "(-2.79)", "-$2.79", "-2.79 = b"]),
        (EN, "1204.5", ["1,204.5", "1 204.5", "1٬204٫5"]),
        (EN, "1314", ["1,314"]),
        (FR, "1.314", ["1,314"]),
        (FR, "1204.5", ["1.204,5", "1\u202f204,5"]),
        (AR, "12.57", ["١٢٫٥٧", "\u200f12.57\u202c", "١٢،٥٧"]),
        (AR, "-2.79", ["2.79-"]),
        (FA, "12.55", ["۱۲/۵۵", "12/55"]),
        (FA, "-2.39", ["۲٫۳۹-", "-۲/۳۹"]),
        (EN, "12.55", ["۱۲/۵۵"]),
        (EN, "14.5", ["29/2", "14 1/2", "14½"]),
        (EN, "2.79", ["b = 78/28 = 2.79", "2.79 = 78/28"]),
        (EN, "8.88", ["8.88 ≈ 9", "9 ≈ 8.88"]),
        (EN, "18.84", ["18.84 million", "$18.84", "ŷ(1990) = 13.62 + 0.87×6 = 18.84", "18.84 m³"]),
    ],
)
def test_numbers(style, value, spellings):
    assert {typed: read_number(typed, style)[0].value for typed in spellings} == dict.fromkeys(
        spellings, Fraction(value)
    )


@pytest.mark.parametrize(
    "typed",
    [
        *("2.79 or 2.8", "-2.79-", "nan", "1_0", "12.57 + 2.79*3", "9^9^9^9", "1e999", "1/0"),
        *("a = 12.57, b = 2.79", "b = 2.79 = 3.5", "minus 2.79", "2.79 negative", "12-May", "3²"),
        *("12:57", "1.2.3", "1O", "(2.79)", "12/5/2026", "4.2%", "9" * 400, "2.79 or b = 3"),
    ],
)
def test_text_with_no_safe_reading_as_a_number(typed):
    with pytest.raises(Unreadable):
        read_number(typed, EN)


@pytest.mark.parametrize(
    ("value", "spellings"),
    [
        (
            "12.57",
            ["1.257×10^1", "125.7 x 10⁻¹", "the intercept is 12.57", "الميل ١٢٫٥٧", "«12,57»"],
        ),
        (
            "18.84",
            ["2026 = 18.84", "2026: 18.84", "18.84 (in 2026)", "USD 18.84", "18.84 (2 d.p.)"],
        ),
        ("2.7857", ["2.79 (2.7857)", "b = 78/28\r\nb = 2.7857", "2.7857/year", "**2.7857**"]),
        ("-14.5", ["-(29/2)", "29/-2", "(-29)/2"]),
        ("1399.6", ["1400 ≈ 1399.6"]),
    ],
)
def test_labels_remarks_and_powers_of_ten(value, spellings):
    assert {read_number(typed, EN)[0].value for typed in spellings} == {Fraction(value)}


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "12. Mai",
            "5 janv.",
            "12 مايو",
            "b <= 3",
            "x != 3",
            "-b = 2.79",
            "2.79 decrease",
            "12.S",
        ),
        *(
            "2.79 سالب",
            "moins 2,79",
            "2026 = 12.57 + 2.79*3",
            "t = 5: y = 3 + 2*5",
            "b - 2.79",
            "88/n",
        ),
    ],
)
def test_text_that_holds_a_number_but_does_not_mean_it(typed):
    with pytest.raises(Unreadable):
        read_number(typed, EN)


def test_percent_signs():
    for typed in ("112.5 percent", "112,5 pour cent", "۱۱۲/۵ درصد", "1.125 = 112.5%"):
        assert read_number(typed, EN, 1)[0].value == Fraction("1.125")
    assert read_number("4.2 %", EN, 100)[0].value == Fraction("4.2")
    assert read_number("۱۱۲٫۵٪", FA, 100)[0].value == Fraction("112.5")
    assert read_number("112.5%", EN, 1)[0].value == Fraction("1.125")


def test_a_list_of_words():
    assert split_list("true false true", 3, EN) == ["true", "false", "true"]


def test_second_readings():
    assert [each.value for each in read_number("1,314", EN)] == [1314, Fraction("1.314")]
    assert [each.value for each in read_number("۸۸/۷", FA)] == [Fraction("88.7"), Fraction(88, 7)]


@pytest.mark.parametrize(
    ("style", "typed", "intercept", "slope"),
    [
        (EN, "ŷ = 12.57 + 2.79t", "12.57", "2.79"),
        (FR, "Y=2,79x+12,57", "12.57", "2.79"),
        (EN, "y_hat = 40 − 1.5*t", "40", "-1.5"),
        (EN, "13 + (-0.94)t", "13", "-0.94"),
        (EN, "y - 7.6 = 0.16(t - 3)", "7.12", "0.16"),
        (FA, "y = ۰/۹۶x + ۱۲/۵۵", "12.55", "0.96"),
        (AR, "ص = ١٢٫٥٧ + ٢٫٧٩ س", "12.57", "2.79"),
        (EN, "y = a + bt = 3 + 2t", "3", "2"),
        (EN, "3 + 2 x t = Y^", "3", "2"),
        (EN, "T_t = 3 + 2.t", "3", "2"),
        (EN, "f(x) = x/2 + -3", "-3", "0.5"),
        (EN, "2y = 6 + 4t", "3", "2"),
        (EN, "𝑦̂ = 3 + 2𝑡", "3", "2"),
        (EN, "y_i = 3 + 2x_i + e_i", "3", "2"),
        (EN, "y = 3 + 2t + e", "3", "2"),
        (EN, r"$\hat{y} = 3 + 2 \cdot t$", "3", "2"),
        (EN, "The equation is Sales = 3 + 2*time (t = 0 in 2021)", "3", "2"),
    ],
)
def test_equations(style, typed, intercept, slope):
    first, *_ = read_equation(typed, style, "polynomial", 2)
    assert tuple(each.value for each in first) == fractions(intercept, slope)


@pytest.mark.parametrize(
    "typed",
    [
        *('y = len("abc") + 2t', "y = 3*1.2^t^t^t", "y = a + bt", "y = 3 + 2t²", "0 = 0", "y = y"),
        *("y = 1/t", "y = 3 + 2t or 4 + t", "(" * 50 + "t" + ")" * 50, "y = 3 2t", "y = 9^9^9^9"),
        *("y = 5 + t: y = 3 + 2t", "y >= 3 + 2t", "it is not y = 3 + 2t"),
    ],
)
def test_text_with_no_safe_reading_as_a_line(typed):
    with pytest.raises(Unreadable):
        read_equation(typed, EN, "polynomial", 2)


@pytest.mark.parametrize(
    ("style", "typed", "values"),
    [
        (EN, "15.4, 18.2, 20.9", "15.4 18.2 20.9"),
        (FR, "15,4 ; 18,2 ; 20,9", "15.4 18.2 20.9"),
        (FR, "15,4 18,2 20,9", "15.4 18.2 20.9"),
        (AR, "١٥٫٤، ١٨٫٢، ٢٠٫٩", "15.4 18.2 20.9"),
        (EN, "120 135", "120 135"),
        (EN, "[15.4,-18.2]", "15.4 -18.2"),
        (EN, "Q1 = 1.5\nQ2 = -2", "1.5 -2"),
        (EN, "-, 10, 12, -", "10 12"),
        (EN, "۱۲/۵ ۱۳/۵", "12.5 13.5"),
        (EN, "1.5, 2.5 and 3.5", "1.5 2.5 3.5"),
        (AR, "١٫٥ و ٢٫٥", "1.5 2.5"),
        (EN, "1) 1.5\n2) -2.5", "1.5 -2.5"),
        (EN, "2018\t1.5\n2019\t2.5", "1.5 2.5"),
        (EN, "2025 Q4 = 1.5; 2026 Q1 = 2.5", "1.5 2.5"),
        (EN, "y = [1.5, 2.5]", "1.5 2.5"),
        (EN, "1.5 2.5 million", "1.5 2.5"),
    ],
)
def test_lists(style, typed, values):
    items = split_list(typed, len(values.split()), style)
    assert tuple(read_number(item, style)[0].value for item in items) == fractions(*values.split())


@pytest.mark.parametrize(
    ("style", "typed"),
    [
        (FR, "15,4,18,2,20"),
        (FR, "15,4,18"),
        (EN, "1; 2"),
        (EN, "- 1\n- 2\n- 3"),
        (EN, "Q2=1, Q1=2, Q3=3"),
    ],
)
def test_a_list_that_is_not_surely_three_values(style, typed):
    with pytest.raises(Unreadable):
        split_list(typed, 3, style)


@given(st.from_regex(r"-?[0-9]{1,5}(\.[0-9]{1,5})?", fullmatch=True), st.sampled_from([EN, FR, FA]))
def test_the_short_way_to_read_agrees_with_the_grammar(number, style):
    """A leading space sends the same text the long way."""
    assert read_number(number, style) == read_number(f" {number}", style)
    for typed in (f"y = {number} - 2.50t", f"y={number}x+10"):
        both = (read_equation(text, style, "polynomial", 2) for text in (typed, f" {typed}"))
        short, long = ([[c.value for c in each] for each in lines] for lines in both)
        assert short == long
