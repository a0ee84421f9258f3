import pytest

from tests.grader.classroom import Classroom
from tests.support import key_answers

QUESTIONS = '[[question]]\nkind = "least_squares"\n[[question]]\nkind = "seasonal"\n'
IDS = [f"s{number:02d}" for number in range(1, 21)]


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("class"), ids=IDS, questions=QUESTIONS)


def test_answers_from_another_sheet_go_to_review_and_keep_their_marks(room, monkeypatch):
    keys = key_answers(room.out)
    one_question = {field: text for field, text in keys["s04"].items() if field.startswith("q2")}
    # s02 is absent, and s03 has copied only the second question.
    rows = [keys["s02"] | {"student": "s01"}, keys["s03"] | one_question, keys["s04"]]
    totals = room.totals(rows, feedback=True)
    assert room.review() == [("copying", "s01"), ("copying", "s03")]
    first, second = room.graded.review
    assert "the sheet of s02" in first.reason
    assert "the sheet of s04" in second.reason
    assert f"q2.slope = {keys['s04']['q2.slope']}" in second.given
    assert "s02" not in (room.results / "feedback" / "s01.html").read_text("utf-8")
    monkeypatch.setattr("grader.doubts.in_class.fits", lambda misses, sheets: ())
    assert room.totals(rows) == totals


def test_one_shared_number_or_an_outsiders_sheet_is_no_evidence(room, tmp_path):
    keys = key_answers(room.out)
    outsiders = Classroom(tmp_path, ids=[f"x{id}" for id in IDS[1:]], questions=QUESTIONS)
    rows = [row | {"student": id[1:]} for id, row in key_answers(outsiders.out).items()]
    room.grade([keys["s01"] | {"q1.slope": keys["s02"]["q1.slope"], "q1.intercept": "999"}, *rows])
    assert room.review() == [("class", "")]  # Nothing in the file fits, and nobody is accused.


def test_a_coefficient_beyond_any_float_is_only_wrong(tmp_path):
    room = Classroom(tmp_path, questions='[[question]]\nkind = "least_squares"\nask = ["equation"]')
    huge = "(9e+30)^4"
    assert room.totals([{"student": "00417", "q1.equation": f"y = {huge * 3} + t"}]) == {"00417": 0}
