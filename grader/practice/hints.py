"""What a task is called, and its hints: the formula, the numbers put in, then the result."""

from markupsafe import Markup

from grader.practice.plan import Task
from question_bank.core.formula import Step, Sum
from question_bank.exercise import Exercise
from templates.text.words import Words
from templates.views.answers import view_of
from templates.views.formulas import worked

EQUALS = Markup(" = ")


def title(task: Task, words: Words) -> Markup:
    """Enough to tell the task from all others, away from its table."""
    step = task.field.cell
    if step is None:
        return words.html(task.prompt) if task.prompt else view_of(task.field, words).label()
    name = words.math(words.symbol(step.symbol)) if step.symbol else Markup("")
    if task.column and task.column.heading and step is not task.column.total:
        name = words.html(task.column.heading)
    place = task.row or step.label
    if name and place:
        return words("practice.cell", name=name, place=place)
    return name or words.html(place or task.prompt or "")


def hints(task: Task, exercise: Exercise, words: Words) -> list[Markup]:
    """The last one is the worked step, with its result."""
    step = task.field.cell
    if step is not None:
        return _of_step(step, exercise, words)
    result = view_of(task.field, words).answer(exercise.key)
    grounds = [each for each in dict.fromkeys(task.field.steps()) if each.symbol]
    if not grounds:
        return [words("practice.hint.answer", answer=result)]
    lines = [worked(each, exercise.key, words) for each in grounds]
    names = tuple(dict.fromkeys(words.math(line[0]) for line in lines))
    values = tuple(words.math(line[0] + EQUALS + line[-1]) for line in lines)
    return [
        words("practice.hint.uses", steps=names),
        words("practice.hint.uses", steps=values),
        words("practice.hint.answer", answer=result),
    ]


def _of_step(step: Step, exercise: Exercise, words: Words) -> list[Markup]:
    stages = worked(step, exercise.key, words)
    first = 2 if step.symbol else 1
    ends = range(min(first, len(stages)), len(stages) + 1)
    lines = [words.math(EQUALS.join(stages[:end])) for end in ends]
    if isinstance(step.formula, Sum) and len(lines) < 3:
        return [words("practice.hint.add_up"), *lines]
    if len(lines) == 1 and exercise.working.instructions:
        return [Markup(" ").join(map(words.html, exercise.working.instructions)), *lines]
    return lines
