import pytest

from tests.support import Sheet

RIGHT = {
    "derivative.1": [
        "-2∑(y - a - bt)",
        "∂S/∂a = 2na + 2b∑t − 2∑y",
        "dS/da = -2 sum(y_i - a - b*t_i) = 0",
        "Σ 2(a + bt - y)",
    ],
    "derivative.2": ["-2∑(y-a-bt)t", "-2(∑ty - a∑t - b∑t²)", "2*sum(t*(a+b*t-y))"],
    "normal.1": [
        "∑y = na + b∑t",
        "0 = ∑(y − a − bt)",
        "ȳ = a + b t̄",
        "3na + 3b sum t = 3 sum y",
        "a = (∑y - b∑t)/n",
        r"\sum_{i=1}^n y_i = n a + b \sum_{i=1}^{n} t_i",
    ],
    "normal.2": ["∑ty = a∑t + b∑t^2", "b∑x² + a∑x − ∑xy = 0", "∑y*t/b = a*∑t/b + ∑t*t"],
    "intercept": ["ȳ - b·t̄", "a = ∑y/n − b∑t/n", "â = (∑y∑t² − ∑t∑ty)/(n∑t² − (∑t)²)"],
    "slope": [
        "(n∑ty − ∑t∑y)/(n∑t² − (∑t)²)",
        "b = (sum(t*y) - n*mean(t)*mean(y))/(sum(t^2) - sum(t)^2/n)",
        "∑(t - tbar)(y - ybar) / ∑(t - tbar)^2",
    ],
}
WRONG = {
    "derivative.1": ["∑(y - a - bt)", "0", "0 = 0", "-2(y - a - bt)", "-2∑(y - a - bt)^2"],
    "normal.1": ["0 = 0", "a = a", "∑y = ∑y", "∑y = a + b∑t", "∑ty = a∑t + b∑t²", "y = a + bt"],
    "normal.2": ["∑ty = a∑t + b(∑t)²", "∑t∑y = a∑t + b∑t²", "a(∑ty - a∑t - b∑t²) = 0"],
    "intercept": ["ȳ", "a = a", "∑y = na + b∑t"],
    "slope": ["∑ty/∑t²", "b", "(∑ty − a∑t)/∑t²"],
}


def cases(table):
    return [(field, typed) for field, spellings in table.items() for typed in spellings]


@pytest.fixture(scope="module")
def symbols():
    return Sheet({"kind": "derivation"})


@pytest.mark.parametrize(("field", "typed"), cases(RIGHT))
def test_any_equivalent_form_is_right(symbols, field, typed):
    assert symbols.verdicts({field: typed}) == {field: "correct"}


@pytest.mark.parametrize(("field", "typed"), cases(WRONG))
def test_other_statements_are_wrong_even_if_true(symbols, field, typed):
    assert symbols.mark({field: typed})[field].verdict == "wrong"


def test_a_slip_in_a_derivative_costs_once(symbols):
    answers = {
        "derivative.1": "-2(∑y - a - b∑t)",
        "normal.1": "∑y = a + b∑t",
        "intercept": "∑y - b∑t",
    }
    assert list(symbols.verdicts(answers).values()) == ["wrong", "follow_through", "follow_through"]


def test_centred_time_allows_the_short_and_the_general_formula():
    sheet = Sheet({"kind": "derivation", "coding": "centred"})
    for typed in ("∑ty/∑t²", RIGHT["slope"][0]):
        assert sheet.verdicts({"slope": typed}) == {"slope": "correct"}


def test_the_exams_own_letters_hold():
    sheet = Sheet({"kind": "derivation"}, letters="ax + b")
    assert sheet.verdicts({"normal.1": "∑y = a∑x + nb"}) == {"normal.1": "correct"}
    assert sheet.mark({"normal.1": "∑y = na + b∑x"})["normal.1"].verdict == "wrong"


def test_with_numbers():
    sheet = Sheet({"kind": "derivation", "data": [4, 7, 9, 14, 15, 19, 20]})
    right = {"derivative.2": "56a + 280b - 860", "normal.1": "12.57 = a + 4b"}
    right |= {"normal.2": "430 = 28a + 140b", "slope": "2.79", "intercept": "1.41"}
    assert set(sheet.verdicts(right).values()) == {"correct"}
    # These two equations give b = 2.5.
    slip = {"normal.1": "90 = 7a + 28b", "normal.2": "430 = 28a + 140b", "slope": "2.5"}
    assert list(sheet.verdicts(slip).values()) == ["wrong", "correct", "follow_through"]


def test_sums_with_three_decimals_are_kept_whole():
    sheet = Sheet({"kind": "derivation", "data": [0.684, 0.77, 0.456, 0.854]})
    assert sheet.verdicts({"derivative.2": "20a + 60b - 14.016"}) == {"derivative.2": "correct"}
