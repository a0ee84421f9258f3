"""What a task is called, and its hints: the formula, the numbers put in, then the result."""

from collections.abc import Iterator

from markupsafe import Markup

from grader.practice.plan import Task
from question_bank.core.formula import Given, Step, Sum
from question_bank.exercise import Exercise
from question_bank.fields.base import AnyField
from templates.text.language import language
from templates.text.words import Words
from templates.views.answers import view_of
from templates.views.formulas import in_symbols, worked

EQUALS = Markup(" = ")


def title(task: Task, words: Words) -> Markup:
    """Enough to tell the task from all others, away from its table."""
    field, column = task.field, task.column
    if field.prompt:
        return words.html(field.prompt.text)
    if (step := field.cell) is None:
        return view_of(field, words).label() or words.html(task.prompt or "")
    name = words.math(words.symbol(step.symbol)) if step.symbol else Markup("")
    is_total = column is not None and step is column.total
    if column and column.heading and not is_total:
        name = words.html(column.heading)
    place = None if is_total and name else task.row or step.label
    for more in filter(None, [place, task.caption]):
        name = words("practice.cell", name=name, place=more) if name else words.html(more)
    return name or words.html(task.prompt or "")


def hints(task: Task, exercise: Exercise, words: Words) -> list[Markup]:
    """The last one is the worked step, with its result."""
    field, method = task.field, _method(task, exercise, words)
    if (step := field.cell) is not None:
        return [*(method or _in_words(step, exercise, words)), *_stages(step, exercise, words)]
    answer = view_of(field, words).answer(exercise.key)
    leading = method or list(_grounds(field, exercise, words)) or _narrowed(field, exercise, words)
    return [*leading, answer]


def _method(task: Task, exercise: Exercise, words: Words) -> list[Markup]:
    """The wording has a hint of its own for some parts that no formula explains."""
    key = f"practice.hint.methods.{exercise.question.kind}.{task.name.partition('.')[0]}"
    return [words(key)] if key in language(words.style.language).messages else []


def _in_words(step: Step, exercise: Exercise, words: Words) -> list[Markup]:
    """In place of a formula, for a step that has none in symbols."""
    if type(step.formula) is Sum:
        return [words("practice.hint.add_up")]
    has_formula = not isinstance(step.formula, Given) and in_symbols(step, exercise.key, words)
    told = Markup(" ").join(map(words.html, exercise.working.instructions))
    return [told] if told and not has_formula else []


def _stages(step: Step, exercise: Exercise, words: Words) -> list[Markup]:
    """Each repeats the ones before it."""
    stages = worked(step, exercise.key, words)
    # A column called ty is worked out as t times y, which reads the same.
    if len(stages) > 2 and len({"".join(each.striptags().split()) for each in stages[:2]}) == 1:
        del stages[1]
    first = min(2 if step.symbol else 1, len(stages))
    return [words.math(EQUALS.join(stages[:end])) for end in range(first, len(stages) + 1)]


def _grounds(field: AnyField, exercise: Exercise, words: Words) -> Iterator[Markup]:
    lines = [worked(each, exercise.key, words) for each in field.steps() if each.symbol]
    if lines:
        names = dict.fromkeys(words.math(line[0]) for line in lines)
        yield words("practice.hint.uses", steps=tuple(names))
        values = (words.math(line[0] + EQUALS + line[-1]) for line in lines)
        yield words("practice.hint.uses", steps=tuple(values))


def _narrowed(field: AnyField, exercise: Exercise, words: Words) -> list[Markup]:
    """Rules out options, and leaves two."""
    options = view_of(field, words).box().options
    wrong = [text for value, text in options if not field.accepts(value, exercise.routes)]
    ruled_out = words("list.semicolon").join(wrong[:-1])
    return [words("practice.hint.rule_out", options=ruled_out)] if ruled_out else []
