"""A slip in the exam file's TOML is explained by its real cause."""

import pytest

from generator.errors import InputError
from generator.exam.file import read_exam

QUESTION = '\nseed = 1\n[[question]]\nkind = "least_squares"\n'


def read(tmp_path, text):
    (tmp_path / "exam.toml").write_text(text, encoding="utf-8")
    warnings = []
    read_exam(tmp_path / "exam.toml", warnings.append)
    return warnings


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("date = 14/01/2027", "date = 2027-01-14."),
        ("date = 14/01/2027  # the exam", 'date = "14/01/2027"'),
        ("date = 14-01-2027", "date = 2027-01-14."),
        ("date = 14.01.27", "date = 2027-01-14."),
        ("date = 01/14/2027", "date = 2027-01-14."),
        ("date = 2027/01/14", "date = 2027-01-14."),
        ("date = 2027-1-4", "date = 2027-01-04."),
        ("date = 3/4/2027", "date = 2027-04-03 or date = 2027-03-04."),
        ("date = ١٤/٠١/٢٠٢٧", "date = 2027-01-14."),
        ("date = ۱۴۰۵/۱۰/۲۴", 'date = "۱۴۰۵/۱۰/۲۴"'),
        ("date = 2027-02-30", "day that exists"),
        ("date = 14 January 2027", 'date = "14 January 2027"'),
        ("date = 2027-01-14 10h30", "with no time"),
        ("deadline = 2027-01-14 10h30", "deadline = 2027-01-14 10:30:00."),
        ("deadline = 14/01/2027 2:30 PM", "deadline = 2027-01-14 14:30:00."),
        ("deadline = 2027-01-14T9:05", "deadline = 2027-01-14 09:05:00."),
        ("deadline = 10h30", "2027-01-14 10:30:00"),
        ("duration = 1h30", "duration = 90"),
        (r'logo = "C:\Users\x"', r"logo = 'C:\Users\x'"),
        (r'logo = "pictures\logo.png"', r"logo = 'pictures\logo.png'"),
        (r"logo = C:\Users\x", r"logo = 'C:\Users\x'"),
        ('templates = "layout\\"', "Write / for each backslash"),
        (r'logo = "C:\temp\new.png"', "Write / for each backslash"),
        (r'data = "data\table.csv"', "Write / for each backslash"),
        (r'story = "Take \alpha = 0.3"', "LaTeX"),
        ('story = """\nTake \\sum y\n"""', "LaTeX"),
        ("fillable = True", "fillable = true"),
        ("fillable = no", "fillable = false"),
        ("given = { a = 1, b = False }", "small letters"),
        ("imprecise = 0,5", "decimal point"),
        ("given = { alpha = 0,3, beta = 0,1 }", "decimal point"),
        ("data = [12,5; 13,2]", "plain commas"),
        ("data = [1,050, 1,200]", "no comma in it"),
        ("data = [12 13 14]", "comma between"),
        ("data = [\n  12, ۱۳,\n]", "Western digits and a point;"),
        ("data = [12, −3]", "hyphen"),
        ("data = 12, 13, 14", "square brackets"),
        ("data = [12, 13", "closing ]"),
        ("imprecise = 50%", "percent sign"),
        ("imprecise = .5", "digit on each side"),
        ("imprecise = 1/2", "fraction"),
        ("seed = 007", "start with 0"),
        ("level = 12 500", "without spaces"),
        ("n = 5-9", "[5, 9]"),
        ("working_space = 60mm", "unit"),
        ("title = Midterm 2", 'title = "Midterm 2"'),
        ("title = 2nd midterm", 'title = "2nd midterm"'),
        ("ask = [slope, trend]", "Each word"),
        ("title = “Midterm”", "curled"),
        ("title = 'L'examen'", "apostrophe"),
        ('title = "The "big" one"', r"\""),
        ('title = "Midterm', "Close the text"),
        ('title: "Midterm"', "colon"),
        ("two sided = true", "no spaces"),
        ("title =", "Give the key a value"),
        ("// a note", "starts with #"),
        ("[[question]", "brackets"),
        ("n = \u200f7", "invisible"),
        ("n =\u00a07", "no-break space"),
    ],
)
def test_the_advice_is_about_the_slip(tmp_path, line, advice):
    with pytest.raises(InputError) as caught:
        read(tmp_path, line + QUESTION)
    assert advice in caught.value.fix
    assert caught.value.place.startswith("line ")


def test_a_slip_on_a_last_line_that_has_no_end(tmp_path):
    with pytest.raises(InputError, match="Close the text"):
        read(tmp_path, QUESTION + 'unit = "tonnes')


@pytest.mark.parametrize(
    ("line", "warned"),
    [
        (
            r'story = "Find \beta."',
            r"line 5: between double quotation marks, the backslash of \beta",
        ),
        ('story = """\nSales\n2 \\times 3"""', "line 7"),
        ("data = [12,5, 13,25, 14, 15,5]", "line 5: 12,5 is read as two numbers"),
    ],
)
def test_a_slip_that_is_valid_toml_is_warned_of(tmp_path, line, warned):
    (warning,) = read(tmp_path, QUESTION + line)
    assert warned in warning


@pytest.mark.parametrize(
    "line",
    [
        r'story = "Sales.\nright after\ttax, \\beta and \"more\""  # "\frac"',
        r"story = 'Find \beta in [1,5, 2,5].'",
        "data = [12,15,13,25]",
        "data = [12,15,13,25, 14,17,15,28]",
    ],
)
def test_what_is_meant_is_left_alone(tmp_path, line):
    assert read(tmp_path, QUESTION + line) == []
