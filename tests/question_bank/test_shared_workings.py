"""A working that a class shares must give each student just what their own would."""

import random
from fractions import Fraction

import pytest

from grader.marking.marker import Marker
from grader.reading.answers import Typed
from question_bank.core.blanks import Blank
from question_bank.core.formula import Given, Method
from question_bank.core.routes import KeyRoute
from question_bank.flaws import flaws
from question_bank.kinds import kind_named
from question_bank.shared_workings import SharedWorkings
from templates.views.answers import view_of
from tests.question_bank.bank import QUESTIONS, name_of
from tests.support import Sheet

LINE, PARABOLA = {"kind": "least_squares"}, {"kind": "parabola"}


def shared_by(*sheets):
    workings = SharedWorkings(sheets[0].exam.question, sheets[0].exam.marking.rule)
    return [workings.exercises(sheet.record.issued) for sheet in sheets]


def scripts(sheet, dice):
    """The answers of a student who makes each mistake, alone and after a slip of their own."""
    exercise = sheet.exercise
    cells = [field.cell for field in exercise.fields if field.cell]
    for each in (*exercise.working.mistakes, *exercise.working.alternatives, None):
        replaced = each.method.replaced if each else {}
        slip = {dice.choice(cells): Given(Fraction(dice.randint(1, 999), 100))} if cells else {}
        for method in Method(replaced), Method({**replaced, **slip}):
            yield dict(answers(sheet, KeyRoute(exercise.rule, method)))


def answers(sheet, route):
    for field in sheet.exercise.fields:
        try:
            text = view_of(field, sheet.words).ascii(field.answer(route))
        except ArithmeticError:
            text = ""
        yield sheet.exercise.full_name(field), Typed(text)


@pytest.mark.parametrize("question", QUESTIONS, ids=name_of)
def test_the_second_student_on_a_working_is_marked_as_on_their_own(question):
    first, sheet = (Sheet(question, student=student) for student in ("s1", "s2"))
    others, exercises = shared_by(first, sheet)
    marker = Marker(sheet.exam.marking, sheet.words)
    handed_in = list(scripts(sheet, random.Random(0)))
    marker.mark(others, handed_in[-1])
    for typed in handed_in:
        assert marker.mark(exercises, typed) == marker.mark(sheet.exercises, typed)
    assert list(flaws(exercises[0])) == list(flaws(sheet.exercise))


def test_students_share_a_working_only_where_their_series_are_as_long():
    sheets = [Sheet(LINE | {"n": [7, 8]}, student=f"s{k}") for k in range(8)]
    pairs = zip(sheets, shared_by(*sheets), strict=True)
    assert len({(len(sheet.y), id(exercise.working)) for sheet, (exercise,) in pairs}) == 2


def test_a_kind_that_wrongly_says_it_can_share_is_told_so(monkeypatch):
    sheet = Sheet(PARABOLA)
    monkeypatch.setattr(kind_named("parabola"), "shares_working", True)
    with pytest.raises(TypeError, match="shares_working"):
        shared_by(sheet)


@pytest.mark.parametrize(
    "questions",
    [[{"kind": "theil", "contest": True}], [LINE, {"kind": "moving_average", "series": "q1"}]],
)
def test_a_working_that_may_look_at_the_values_is_built_for_each_student(questions):
    sheet = Sheet(*questions)
    for mine, theirs in zip(*shared_by(sheet, sheet), strict=True):
        assert mine.working is not theirs.working
        assert [cell.value for cell in mine.working.series["y"]] == sheet.y


@pytest.mark.parametrize("use", [bool, str, hash, float, lambda b: b == 0, lambda b: b < 0])
def test_a_blank_gives_no_silent_answer(use):
    with pytest.raises(TypeError):
        use(Blank("y", 0))
