import pytest

from tests.support import Sheet

# The textbook's sales. Least squares gives 1.07 + 1.62t, with residuals of about 2.
SALES = {"kind": "freehand", "data": [4, 3, 7, 6, 10, 8, 14, 12, 20, 16], "start": 1372}


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("(1, 3); (10, 17)", "correct"),
        ("A(2;4,5) B(9;16)", "correct"),
        ("(1,2),(10,18)", "correct"),
        ("1 3 10 17", "correct"),
        ("(1372, 3) (1381, 17)", "correct"),
        ("(۱؛ ۲/۵) (۱۰؛ ۱۷)", "correct"),
        ("(1, 4.5); (10, 19)", "imprecise"),
        ("(1, 10); (10, 10)", "wrong"),
        ("(1, 8); (10, 22)", "wrong"),
        ("(3, 1); (3, 17)", "unreadable"),
        ("(1, 3)", "unreadable"),
        ("(1, 3) (5, 9) (10, 17)", "unreadable"),
    ],
)
def test_a_line_is_judged_by_its_fit(typed, verdict):
    assert Sheet(SALES).verdicts({"line": typed}) == {"line": verdict}


def test_readings_follow_the_students_own_line():
    sheet, line = Sheet(SALES), {"line": "(1, 8); (10, 26)"}
    verdicts = sheet.verdicts(line | {"slope": "2", "forecast": "28.3"})
    assert verdicts == {"line": "wrong", "slope": "follow_through", "forecast.1": "follow_through"}
    assert sheet.verdicts(line | {"forecast": "30"})["forecast.1"] == "wrong"
