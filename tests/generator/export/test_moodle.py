import base64
import json
import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from tests.lms_support import SALES, built, text_of, to_moodle
from tests.question_bank.bank import QUESTIONS
from tests.support import read_csv

# By hand: the sum of y is 88 and that of ty is 78, so a = 88/7 = 12.571 and b = 78/28 = 2.786.
LINE = {**SALES, "ask": ["intercept", "slope", "forecast"], "forecast": [1]}


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    _, (question,) = to_moodle(built(tmp_path_factory.mktemp("line"), LINE, variants=3))
    return question


@pytest.mark.parametrize(
    ("box", "typed", "share", "feedback"),
    [
        (1, "2.79", 100, ""),
        (1, "2.78", 100, ""),
        (1, "2.785714", 100, ""),
        (1, "2.795", 0, ""),
        (1, "2.77", 0, ""),
        (1, "2.8", 50, "Too few decimal places"),
        (1, "-2.79", 0, "the sign is not"),
        (1, "12.57", 0, "You swapped"),
        (0, "1.43", 50, "another time coding"),  # 12.571 - 4 × 2.786, with t from 1
        (2, "23.69", 100, ""),  # 12.57 + 4 × 2.78
        (2, "23.73", 100, ""),  # 12.57 + 4 × 2.79
        (2, "23.75", 50, "another time coding"),  # 1.43 + 8 × 2.79, with t from 1
        (2, "23.55", 0, ""),
        (2, "26.52", 0, "the wrong t"),  # 12.57 + 5 × 2.79
    ],
)
def test_a_box_marks_as_the_marker_would(line, box, typed, share, feedback):
    given, said = line.boxes[box].mark(typed)
    assert given == share
    assert feedback in said and bool(feedback) == bool(said)


def test_moodle_shows_the_keys_answers_and_working(line):
    assert [box.right for box in line.boxes] == ["12.57", "2.79", "23.73"]
    assert "4 7 10 13 15 18 21" in line.summary
    assert "b = ∑ty/∑t2 = 78/28 = 2.79" in text_of(line.solution)
    assert "2.79" not in line.summary


def test_the_questions_chart_has_only_the_data(line):
    def chart(part):
        file = line.element.find(f"{part}/file")
        assert f'src="@@PLUGINFILE@@/{file.get("name")}"' in line.element.findtext(f"{part}/text")
        return ElementTree.fromstring(base64.b64decode(file.text))

    assert len(chart("questiontext").findall(".//{*}circle")) == 7
    assert len(chart("questiontext").findall(".//{*}polyline")) == 1
    assert "Trend" in chart("generalfeedback").itertext()


def test_a_fraction_in_a_line_keeps_its_meaning(tmp_path):
    _, (question,) = to_moodle(built(tmp_path, {**LINE, "coding": "from_one"}))
    assert "(7 × 430 − 28 × 88)/(7 × 140 − 282)" in text_of(question.solution)
    assert "ȳ" in question.solution


def test_credits_and_points_follow_the_exam(tmp_path):
    marking = {"imprecise": 0.25, "wrong": 0.1, "mistakes": {"sign": 0.75, "decimal_point": 0.2}}
    asked = {**SALES, "ask": ["slope", "trend"], "points": {"slope": 1.5}}
    exported, (question,) = to_moodle(built(tmp_path, asked, marking=marking))
    slope = question.boxes[0]
    assert [slope.mark(typed)[0] for typed in (2.8, -2.79, 27.9, 77)] == [25, 75, 20, 10]
    assert [box.weight for box in question.boxes] == [21] + [2] * 7
    assert exported.points == {"q1": Fraction(5, 2)}


def test_any_coding_is_accepted_and_reported(tmp_path):
    exported, (question,) = to_moodle(built(tmp_path, {**LINE, "coding": "any"}))
    intercept = question.boxes[0]
    assert [intercept.mark(typed)[0] for typed in (12.57, 1.43, 4.21, 7)] == [100, 100, 100, 0]
    assert any("In q1.intercept, each box" in warning for warning in exported.warnings)


def test_questions_on_one_series_are_drawn_together(tmp_path):
    questions = [{"kind": "least_squares"}, {"kind": "parabola"}]
    questions.append({"kind": "smoothing", "series": "q1"})
    exported, found = to_moodle(built(tmp_path, *questions, variants=2))
    assert [each.category.rpartition("/")[2] for each in found] == ["q1+q3"] * 2 + ["q2"] * 2
    assert all(text in found[0].summary for text in ("Question 1", "Question 3", "(q3.forecast)"))
    assert [re.search(r"Variant (\w+)", each.summary)[1] for each in found] == list("ABAB")
    assert any("no follow-through" in warning for warning in exported.warnings)


def test_what_cannot_be_marked_is_left_out_and_named(tmp_path):
    own = [{"ask": "Discuss.", "answer": "A model answer."}]
    questions = [{"kind": "freehand"}, {"kind": "concepts", "count": 1, "own": own}, LINE]
    exported, found = to_moodle(built(tmp_path, *questions, marking={"drop": ["q3.slope"]}))
    assert exported.left_out == ["q1.line", "q1.slope", "q1.forecast", "q2.open"]
    assert exported.points == {"q2": 1, "q3": 2}
    assert [len(each.boxes) for each in found] == [1, 2]
    assert "A model answer" not in exported.file.read_text(encoding="utf-8")


def test_a_bilingual_exam_asks_in_both_languages(tmp_path):
    questions = {**SALES, "ask": ["slope", "equation", "direction"]}, {"kind": "concepts"}
    _, found = to_moodle(built(tmp_path, *questions, language="ar", second_language="en"))
    assert all(text in found[0].summary for text in ("Find the slope", "decimal point", "المعادلة"))
    assert [box.right for box in found[0].boxes[:3]] == ["2.79", "12.57", "2.79"]


def test_a_users_text_stays_text(tmp_path):
    ask = "<b>x</b> {1:NUMERICAL:=5} {#1} ]]> <slot></slot> @@PLUGINFILE@@/a &\nmore"
    own = [{"ask": ask, "answer": "a~b}#c\\", "wrong": ["=no", "%50%'"]}]
    folder = built(tmp_path, {"kind": "concepts", "count": 0, "own": own}, title="A/B <i>\x01")
    _, (question,) = to_moodle(folder)
    assert len(question.boxes) == 1
    assert all(text in question.summary for text in (ask, "a~b}#c\\", "=no", "%50%'"))
    assert "{#1}" not in question.html and "@@PLUGINFILE@@" not in question.html
    assert question.category.count("/") == 3


def test_nothing_tells_the_seed_or_the_true_values(tmp_path):
    folder = built(tmp_path, {"kind": "seasonal"})
    before = to_moodle(folder)[0].file.read_bytes()
    stored = json.loads((folder / "assignment.json").read_text(encoding="utf-8"))
    issued = stored["students"][0]["issued"]["q1"]
    assert issued["truth"]
    stored["exam"]["seed"], issued["truth"] = 1, dict.fromkeys(issued["truth"], "77")
    (folder / "assignment.json").write_text(json.dumps(stored), encoding="utf-8")
    assert to_moodle(folder)[0].file.read_bytes() == before


@pytest.mark.parametrize(("start", "language"), list(enumerate(["en", "ar", "fa", "fr"])))
def test_every_window_of_the_bank_is_the_tolerance_of_its_box(tmp_path, start, language):
    asked = [q for q in QUESTIONS[start::8] if q["kind"] not in ("freehand", "derivation")]
    folder = built(tmp_path, *asked, language=language)
    exported, questions = to_moodle(folder)
    rows, checked = read_csv(folder / "key.csv"), 0
    for name, question in zip(exported.points, questions, strict=True):
        assert f'lang="{language}"' in question.html
        assert not re.search("[٠-٩۰-۹]", question.html)
        numbers = [box for box in question.boxes if box.is_number]
        for row in (r for r in rows if r["field"].startswith(f"{name}.") and r["low"]):
            boxes = [box for box in numbers if float(box.right) == float(row["answer"])]
            low, high = Fraction(row["low"]), Fraction(row["high"])
            typed = [float(each) for each in (low, high, Fraction(row["exact"]), high + 1000)]
            assert [100, 100, 100, 0] in [[box.mark(t)[0] for t in typed] for box in boxes]
            checked += 1
    assert checked > 50


@pytest.mark.parametrize("sign", ["(y)", "(n)", "(h)", ":-)", ":(", "8-)", "( )"])
def test_no_text_is_left_to_the_emoticon_filter(tmp_path, sign):
    own = [{"ask": f"Sales {sign} rose.", "answer": f"Yes {sign}", "wrong": [f"No {sign}"]}]
    _, (question,) = to_moodle(built(tmp_path, {"kind": "concepts", "count": 0, "own": own}))
    assert question.summary.count(sign) == 3
    for html in (question.html, question.solution):
        assert sign not in re.sub(r'<span class="nolink">[^<]*</span>', "", html)


def test_every_cell_has_a_border_of_its_own(line):
    cells = re.findall(r"<t[dh]\b[^>]*>", line.html + line.solution)
    assert len(cells) > 16
    assert all(cell.count("style=") == 1 and "border:1px solid" in cell for cell in cells)


def test_each_coefficient_has_its_share_of_an_equation(tmp_path):
    _, (question,) = to_moodle(built(tmp_path, {**SALES, "ask": ["equation"]}))
    intercept, slope = question.boxes
    assert (intercept.weight, intercept.mark(12.57)[0]) == (slope.weight, 100)
    assert slope.mark(9)[0] == 0
