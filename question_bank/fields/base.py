"""What every type of answer can do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Generic, TypeAlias, TypeVar

from question_bank.core.charts import Prompt
from question_bank.core.formula import Step
from question_bank.core.rounding import Written
from question_bank.core.routes import Route
from question_bank.core.text import Text
from question_bank.core.windows import Windows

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

    def accepts(self, answer: Answer, routes: Windows) -> bool:
        raise NotImplementedError

    def is_imprecise(self, answer: Answer, routes: Windows) -> bool:
        return False

    def imprecision(self, route: Route) -> Text:
        """What is wrong with an imprecise answer."""
        return Text("note.imprecise", count=max(map(route.places, self.steps())))

    def is_rough(self, answer: Answer, routes: Windows) -> bool:
        """Whether a wrong answer is still so close that it must come from this sheet's data."""
        return False

    def slip(self, answer: Answer, routes: Windows) -> str | None:
        """The code of a slip of the pen that turns a right answer into this one."""
        return None

    def supplies(self, answer: Answer) -> Mapping[Step, Written]:
        """The values that this answer gives to later steps."""
        return self.numbers(answer)

    def numbers(self, answer: Answer) -> Mapping[Step, Written]:
        """Those of them that each have one right value, as the points of a line do not."""
        return {}

    def is_impossible(self, answer: Answer) -> bool:
        return not all(step.can_be(each.value) for step, each in self.numbers(answer).items())

    def is_decided(self, routes: Windows) -> bool:
        """False where honest rounding alone can change which option is right."""
        return True

    @property
    def part(self) -> str:
        return self.name.partition(".")[0]

    @property
    def cell(self) -> Step | None:
        """The step whose table cell can serve as this field's answer box."""
        return None

    @cached_property
    def key_steps(self) -> frozenset[Step]:
        """Its steps, and all that the key works to reach them."""
        return _union([step.key_steps for step in self.steps()])

    @cached_property
    def all_steps(self) -> frozenset[Step]:
        """The same by any of the honest ways."""
        return _union([step.all_steps for step in self.steps()])

    @cached_property
    def steps_by_any_method(self) -> frozenset[Step]:
        return self.all_steps.union(*[step.steps_by_any_method for step in self.steps()])

    @cached_property
    def ways(self) -> int:
        return max([1, *[step.ways for step in self.steps()]])


AnyField: TypeAlias = Field[Any]


def _union(sets: Sequence[frozenset[Step]]) -> frozenset[Step]:
    return sets[0] if len(sets) == 1 else frozenset[Step]().union(*sets)
