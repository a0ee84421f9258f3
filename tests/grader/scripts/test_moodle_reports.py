import re

import openpyxl
import pytest

import trendsheet
from tests.lms_support import SALES, built, to_moodle
from tests.question_bank.bank import QUESTIONS
from tests.support import read_csv, write_csv, write_roster

LINE = {**SALES, "ask": ["intercept", "slope", "equation", "forecast"], "forecast": [1]}
DRAWN = {"kind": "least_squares", "n": [5, 9]}, {"kind": "smoothing"}
# Moodle's words for a question, a response and a part of one.
WORDS = {
    "en": ("Question", "Response", "part {}: {}"),
    "fr": ("Question", "Réponse", "partie {}\N{NO-BREAK SPACE}: {}"),
    "ar": ("السؤال", "الإجابة", "الجزء {}: {}"),
    "fa": ("سؤال", "پاسخ", "بخش {}: {}"),
}


def attempt(student, *answered, language="en", time="4 March 2027  2:05 PM"):
    """Each of `answered` is a question, or a question with what was typed in its boxes."""
    asked, said, part = WORDS[language]
    row = {"Last name": student, "First name": "Student", "ID number": student}
    row |= {"Email address": f"s{student}@example.org", "State": "Finished", "Completed": time}
    for number, each in enumerate(answered, 1):
        question, typed = each if isinstance(each, tuple) else (each, None)
        typed = [box.right for box in question.boxes] if typed is None else typed
        response = "; ".join(part.format(k, text) for k, text in enumerate(typed, 1))
        row |= {f"{asked} {number}": question.summary, f"{said} {number}": response.strip() or "-"}
    return row


def grade(folder, *rows, **options):
    return trendsheet.grade(folder, write_csv(folder.parent / "responses.csv", rows), **options)


def verdicts(student):
    return [mark.verdict for mark in student.marks]


@pytest.mark.parametrize("language", WORDS)
def test_a_slip_that_moodle_charges_three_times_costs_marks_once(tmp_path, language):
    folder = built(tmp_path, LINE, language=language, letters="a + bt")
    _, (question,) = to_moodle(folder)
    typed = ["12.57", "2.5", "12.57", "2.5", "22.57"]  # 12.57 + 4 × 2.5
    shares = [box.mark(text)[0] for box, text in zip(question.boxes, typed, strict=True)]
    assert shares == [100, 0, 100, 0, 0]
    (student,) = grade(folder, attempt("01", (question, typed), language=language)).students
    assert verdicts(student) == ["correct", "wrong", "follow_through", "follow_through"]
    assert (student.student, student.total, student.status) == ("01", 3, "marked")


@pytest.mark.parametrize(("start", "language"), list(enumerate(WORDS, 4)))
def test_moodles_right_answers_to_the_bank_earn_every_point(tmp_path, start, language):
    folder = built(tmp_path, *QUESTIONS[start::8], language=language)
    exported, questions = to_moodle(folder)
    result = grade(folder, attempt("01", *questions, language=language))
    assert result.students[0].total == sum(exported.points.values())
    assert not result.review


def test_each_question_of_each_attempt_has_its_own_variant(tmp_path):
    folder = built(tmp_path, *DRAWN, variants=2, hand_in={"counts": "best"})
    _, (line_a, line_b, smooth_a, smooth_b) = to_moodle(folder)
    copied = (smooth_b, [box.right for box in smooth_a.boxes][:1] + ["1"] * len(smooth_b.boxes[1:]))
    rows = [
        attempt("01", line_a, smooth_b),
        attempt("02", smooth_a, line_b),
        attempt("03", line_a, copied),
        attempt("03", line_b, smooth_a, time="4 March 2027  1:00 PM"),
        attempt("04", (line_a, []), (smooth_a, [])),
    ]
    result = grade(folder, *rows, feedback=True)
    totals = {each.student: each.total for each in result.students}
    assert totals == dict.fromkeys(["01", "02", "03"], result.maximum) | {"04": 0}
    assert [item.kind for item in result.review] == ["duplicate"]


def test_a_roster_is_used_but_does_not_shut_anybody_out(tmp_path):
    folder = built(tmp_path, *DRAWN, roster=write_roster(tmp_path / "roster.csv", ["01", "02"]))
    _, (_, line, _, smoothing) = to_moodle(folder)
    result = grade(folder, attempt("01", line, smoothing), attempt("77", line, smoothing))
    assert [(each.student, each.status, each.total) for each in result.students] == [
        ("01", "marked", result.maximum),
        ("02", "absent", 0),
        ("77", "review", result.maximum),
    ]
    assert "'77' is not on the roster" in result.review[0].reason
    assert len(read_csv(result.folder / "moodle-grades.csv")) == 2


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["12,57", "۲٫۷۹", "12,57", "2,79", ""], "correct correct correct blank"),
        (["", "", "12.57", "", "23.73"], "blank blank unreadable correct"),
        (["12.57", "2.79", "12,571", "2.79", "x"], "correct correct correct unreadable"),
        (["12.57", "2.79", "12 or 13", "2.79", "x"], "correct correct unreadable unreadable"),
        (["12.57; part 2: 2.79", "3", "1", "1", "1"], "unreadable " * 4),
        (["12.57", "2.79", "23.73"], "unreadable " * 4),
    ],
)
def test_nothing_is_misread_silently(tmp_path, typed, expected):
    folder = built(tmp_path, LINE)
    _, (question,) = to_moodle(folder)
    result = grade(folder, attempt("01", (question, typed)))
    assert verdicts(result.students[0]) == expected.split()
    assert len(result.review) == expected.count("unreadable")


def test_a_part_that_was_dropped_at_the_export_moves_no_answer(tmp_path):
    _, (question,) = to_moodle(built(tmp_path, LINE, marking={"drop": ["q1.intercept"]}))
    result = grade(built(tmp_path, LINE), attempt("01", question))
    assert verdicts(result.students[0]) == ["blank", "correct", "correct", "correct"]
    assert any("q1.intercept" in warning for warning in result.warnings)


def test_a_second_question_from_one_category_goes_to_review(tmp_path):
    folder = built(tmp_path, DRAWN[0], variants=2)
    result = grade(folder, attempt("01", *to_moodle(folder)[1]))
    assert result.students[0].total == result.maximum
    assert "Variant B/q1" in result.review[0].field


def test_a_workbook_is_read_too(tmp_path):
    folder = built(tmp_path, LINE)
    row, book = attempt("01", *to_moodle(folder)[1]), openpyxl.Workbook()
    book.active.append(list(row))
    book.active.append(list(row.values()))
    book.save(tmp_path / "responses.xlsx")
    assert trendsheet.grade(folder, tmp_path / "responses.xlsx").students[0].total == 4


def test_a_report_that_cannot_be_marked_says_why(tmp_path):
    folder, other = built(tmp_path / "a", DRAWN[0]), built(tmp_path / "b", DRAWN[0], seed=1)
    row = attempt("01", *to_moodle(folder)[1])
    with pytest.raises(trendsheet.InputError, match="not from this assignment"):
        grade(other, row)
    without_text = {key: cell for key, cell in row.items() if key != "Question 1"}
    only_key = {re.sub("Response", "Right answer", key): cell for key, cell in row.items()}
    for lacking in (without_text, only_key):
        with pytest.raises(trendsheet.InputError, match="question text and the response ticked"):
            grade(folder, lacking)


@pytest.mark.parametrize(
    ("language", "typed", "verdict"),
    [
        ("fr", ["12,571", "2,786"], "correct"),
        ("en", ["12,571", "2,786"], "correct"),
        ("ar", ["١٢,٥٧١", "٢٫٧٨٦"], "correct"),
        ("fa", ["۱۲/۵۷۱", "۲/۷۸۶"], "correct"),
        ("fr", ["12,571", "-5,929"], "wrong"),
    ],
)
def test_a_coefficient_with_two_readings(tmp_path, language, typed, verdict):
    asked = {**SALES, "ask": ["equation"]}
    folder = built(tmp_path, asked, language=language, letters="a + bt", marking={"decimals": 3})
    result = grade(folder, attempt("01", (to_moodle(folder)[1][0], typed), language=language))
    assert verdicts(result.students[0]) == [verdict]


def test_a_coefficient_in_thousands(tmp_path):
    # 1000, 1100, ..., 1400 has a mean of 1200 and rises by 100.
    asked = {"kind": "least_squares", "data": [1000, 1100, 1200, 1300, 1400], "ask": ["equation"]}
    folder = built(tmp_path, asked)
    result = grade(folder, attempt("01", (to_moodle(folder)[1][0], ["1,200", "100"])))
    assert verdicts(result.students[0]) == ["correct"]


def test_the_gradebook_file_of_a_site_with_no_id_numbers(tmp_path):
    folder = built(tmp_path, LINE, title="Quiz")
    first, second = (attempt(each, *to_moodle(folder)[1]) for each in ("01", "02"))
    without_column = {key: cell for key, cell in second.items() if key != "ID number"}
    for rows in ([without_column], [first, second | {"ID number": ""}]):
        assert read_csv(grade(folder, *rows).folder / "moodle-grades.csv")[-1] == {
            "Email address": "s02@example.org",
            "Full name": "Student 02",
            "Quiz": "4",
        }
