"""Each type of answer field in print: its answer, its window and its box."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from markupsafe import Markup

from question_bank.core.fields import AnyField, ChoiceField, EquationField, NumberField
from question_bank.core.interval import Interval
from question_bank.core.rounding import decimal_text
from question_bank.core.routes import AllRoutes, Route, Written
from templates.text.words import Words
from templates.views.formulas import shown_places

FieldType = TypeVar("FieldType", bound=AnyField)
EXACT_PLACES = 6


@dataclass(frozen=True)
class Box:
    label: Markup
    wide: bool = False
    options: Sequence[tuple[str, Markup]] = ()  # What to hand in for each, and its words.
    lines: int = 0  # Room for an answer in prose.


@dataclass(frozen=True)
class FieldView(Generic[FieldType]):
    field: FieldType
    words: Words

    def box(self) -> Box:
        raise NotImplementedError

    def label(self) -> Markup:
        """What stands over the answer in a key or a marking grid."""
        return Markup("")

    def answer(self, route: Route) -> Markup:
        raise NotImplementedError

    def window(self, routes: AllRoutes) -> Markup:
        return Markup("")

    def ascii(self, answer: Any) -> str:
        """An answer as CSV files hold it, and as the grader reads it back."""
        return str(answer)

    def exact(self, route: Route) -> str:
        return self.ascii(self.field.answer(route))

    def limits(self, routes: AllRoutes) -> Sequence[Written]:
        """The window's two ends, for a field that has just one window."""
        return ()

    def _range(self, window: Interval, places: int) -> Markup:
        low, high = (self.words.number(end.value, end.places) for end in _ends(window, places))
        return self.words("key.window", low=self.words.math(low), high=self.words.math(high))


class NumberView(FieldView[NumberField]):
    def box(self) -> Box:
        return Box(self.words("sheet.box", label=self.label()))

    def label(self) -> Markup:
        step = self.field.step
        if step.column and step.label:
            return self.words.html(step.label)
        return self.words.math(self.words.symbol(step.symbol))

    def answer(self, route: Route) -> Markup:
        step = self.field.step
        return self.words.math(self.words.number(route.value(step), shown_places(step, route)))

    def window(self, routes: AllRoutes) -> Markup:
        window = routes.window(self.field.step)
        if not window.width:
            return self.words("key.only")
        return self._range(window, routes.places(self.field.step))

    def ascii(self, answer: Written) -> str:
        return decimal_text(answer.value, answer.places)

    def exact(self, route: Route) -> str:
        return self.ascii(_exactly(self.field.answer(route)))

    def limits(self, routes: AllRoutes) -> Sequence[Written]:
        return _ends(routes.window(self.field.step), routes.places(self.field.step))


class EquationView(FieldView[EquationField]):
    def box(self) -> Box:
        return Box(self.words.math(self.words.symbol("ŷ =")), wide=True)

    def label(self) -> Markup:
        return self.words("key.equation")

    def answer(self, route: Route) -> Markup:
        symbols = self._symbols(self.field.answer(route)).replace("-", "−")
        return self.words.math(self.words.symbol(f"ŷ = {symbols}"))

    def window(self, routes: AllRoutes) -> Markup:
        views = [NumberView(field, self.words) for field in self.field.coefficients]
        ranges = (self.words("key.of", label=v.label(), window=v.window(routes)) for v in views)
        return self.words("list.semicolon").join(ranges)

    def ascii(self, answer: Sequence[Written]) -> str:
        symbols = self._symbols(answer)
        return f"y = {symbols}".replace("[t]", self.words.style.letter("t"))

    def exact(self, route: Route) -> str:
        return self.ascii([_exactly(one) for one in self.field.answer(route)])

    def _symbols(self, answer: Sequence[Written]) -> str:
        powers = ("", "[t]", "[t]^2", "[t]^3")
        terms = [decimal_text(c.value, c.places) + powers[k] for k, c in enumerate(answer)]
        if self.words.style.highest_power_first:
            terms.reverse()
        return " + ".join(terms).replace("+ -", "- ")


class ChoiceView(FieldView[ChoiceField]):
    def box(self) -> Box:
        options = [(name, self.words.html(text)) for name, text in self.field.options.items()]
        return Box(Markup(""), options=options)

    def answer(self, route: Route) -> Markup:
        return self.words.html(self.field.options[self.field.answer(route)])

    def window(self, routes: AllRoutes) -> Markup:
        if self.field.is_decided(routes):
            return Markup("")
        options = tuple(self.field.options[name] for name in self.field.possible(routes))
        return self.words("key.any_of", options=options)


VIEWS: dict[type[AnyField], type[FieldView[Any]]] = {
    NumberField: NumberView,
    EquationField: EquationView,
    ChoiceField: ChoiceView,
}


def view_of(field: AnyField, words: Words) -> FieldView[Any]:
    return VIEWS[type(field)](field, words)


def _exactly(answer: Written) -> Written:
    return Written(answer.value, max(EXACT_PLACES, answer.places + 4))


def _ends(window: Interval, places: int) -> list[Written]:
    """A tolerance may have more places than the answers do."""
    ends = [Written.of(window.low), Written.of(window.high)]
    return [Written(end.value, max(places, *(each.places for each in ends))) for end in ends]
