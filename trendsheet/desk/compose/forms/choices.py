"""Choices that depend on the exam: its questions, their parts, our items and named mistakes."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup, escape

from generator.drawing.dice import SeededDice
from question_bank.methods.comparison.models import METHODS
from question_bank.methods.concept_items import ITEMS, OPEN_QUESTIONS, pose
from question_bank.pool import in_pool
from question_bank.series import SeriesQuestion
from templates.text.language import mistake_codes
from templates.text.words import Words
from trendsheet.desk.compose.checks.checking import Checked
from trendsheet.desk.compose.checks.places import ids_of
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms.labels import Labels, kind_title
from trendsheet.desk.compose.forms.schema import kind_at, model_at
from trendsheet.desk.compose.reading import Table
from trendsheet.web.site import words

Choices = Mapping[str, Markup]


def exam_words(checked: Checked) -> Words:
    """The desk's language, with the letters that the sheet has."""
    own = words().style
    if checked.exam is None:
        return words()
    style = checked.exam.style
    return Words(own.of(own.language, letters=style.letters, irregular=style.irregular))


def question_title(raw: Table, index: int) -> Markup:
    kind = title_at(raw, ("question", index))
    return words()("compose.question_title", number=index + 1, kind=kind)


def title_at(raw: Table, place: Place) -> Markup:
    return words()("compose.pool") if at(raw, (*place, "pool")) else kind_title(kind_at(raw, place))


def earlier_series(raw: Table, place: Place) -> dict[str, Markup]:
    earlier = list(enumerate(ids_of(raw)))[: int(place[1])]
    return {
        name: question_title(raw, index)
        for index, name in earlier
        if issubclass(model_at(raw, ("question", index)) or object, SeriesQuestion)
    }


def rivals(raw: Table, place: Place) -> Choices:
    labels = Labels("", None)
    return {
        **{f"id:{name}": title for name, title in earlier_series(raw, place).items()},
        **{f"method:{name}": labels.choice("method", name) for name in METHODS},
        "values": words()("compose.own_values"),
    }


def questions(raw: Table) -> Choices:
    return {name: question_title(raw, index) for index, name in enumerate(ids_of(raw))}


def questions_and_parts(checked: Checked) -> Choices:
    return dict(_questions_and_parts(checked))


def _questions_and_parts(checked: Checked) -> Iterator[tuple[str, Markup]]:
    said = exam_words(checked)
    prompts = {
        f"{name}.{part.name}": said.html(part.prompt)
        for each in checked.exercises
        for name in (each.question.id, in_pool(each.question.id, each.issued))
        for part in each.parts
    }
    alternatives = checked.exam.alternatives if checked.exam else {}
    for question, title in questions(checked.raw).items():
        yield question, Markup("<b>{}</b>").format(title)
        for name in (name for name in alternatives if name.partition("/")[0] == question):
            if name != question:
                yield name, Markup("<b>{}</b>").format(kind_title(alternatives[name].kind))
            for part in alternatives[name].asked:
                yield f"{name}.{part}", prompts.get(f"{name}.{part}", escape(part))


def concept_items(checked: Checked) -> Choices:
    said, dice = exam_words(checked), SeededDice(0, "", "")
    posed = {
        name: pose(name, item.draw(dice) if item.draw else ())
        for name, item in {**ITEMS, **OPEN_QUESTIONS}.items()
    }
    return {name: said.html(each.prompt.text) for name, each in posed.items()}


def mistakes(checked: Checked) -> Choices:
    asked = checked.exam.alternatives.values() if checked.exam else ()
    steps = ((question.id, step) for question in asked for step in question.step or ())
    own = {code: escape(say) for name, step in steps for code, say in step.advice(name).items()}
    said = exam_words(checked)
    return own | {code: said(f"mistake.{code}") for code in mistake_codes()}
