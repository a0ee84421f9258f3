"""What every type of answer can do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from question_bank.core.caching import cached_property
from question_bank.core.formula import Step
from question_bank.core.routes import AllRoutes, Route, Written
from question_bank.core.text import Text

if TYPE_CHECKING:
    from question_bank.core.layout import Prompt

Answer = TypeVar("Answer")


class Field(Generic[Answer]):
    """One answer box. `name` is the field's name within its question, such as `trend.3`."""

    name: str
    prompt: Prompt | None = None  # Its own words, in a part whose fields each ask something else.
    shows_mistakes = True  # A wrong yes or no could come from any mistake, and names none.
    is_manual = False  # Only the instructor can mark it.

    def steps(self) -> Sequence[Step]:
        """The steps whose windows decide this field."""
        raise NotImplementedError

    def answer(self, route: Route) -> Answer:
        """What somebody who took this one route hands in."""
        raise NotImplementedError

    def accepts(self, answer: Answer, routes: AllRoutes) -> bool:
        raise NotImplementedError

    def is_imprecise(self, answer: Answer, routes: AllRoutes) -> bool:
        return False

    def imprecision(self, route: Route) -> Text:
        """What is wrong with an imprecise answer."""
        return Text("note.imprecise", count=max(map(route.places, self.steps())))

    def slip(self, answer: Answer, routes: AllRoutes) -> str | None:
        """The code of a slip of the pen that turns a right answer into this one."""
        return None

    def supplies(self, answer: Answer) -> Mapping[Step, Written]:
        """The values that this answer gives to later steps."""
        return {}

    def is_decided(self, routes: AllRoutes) -> bool:
        """False where honest rounding alone can change which option is right."""
        return True

    @property
    def cell(self) -> Step | None:
        """The step whose table cell can serve as this field's answer box."""
        return None

    @cached_property
    def key_steps(self) -> frozenset[Step]:
        return _union([step.key_steps for step in self.steps()])

    @cached_property
    def all_steps(self) -> frozenset[Step]:
        return _union([step.all_steps for step in self.steps()])

    @cached_property
    def ways(self) -> int:
        return max([1, *[step.ancestry.ways for step in self.steps()]])


AnyField: TypeAlias = Field[Any]


def _union(sets: Sequence[frozenset[Step]]) -> frozenset[Step]:
    return sets[0] if len(sets) == 1 else frozenset[Step]().union(*sets)
