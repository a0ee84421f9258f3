"""What a student is given, and what is known about each kind of question."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from tests.students.pen import Pen


@dataclass(frozen=True)
class Sheet:
    student: str
    options: Mapping
    series: Mapping[str, list[Decimal]]
    first_year: int
    fields: Sequence[str]

    def indices(self, part):
        """The k of each asked field `part.k`."""
        return [int(name.split(".")[1]) for name in self.fields if name.startswith(f"{part}.")]


@dataclass(frozen=True)
class Kind:
    solve: Callable[[Pen, Sheet], None]
    # The options of each question that is set.
    settings: Sequence[Mapping]
    # The parts that a student who does no work makes up.
    first: Sequence[str]
    # The codes of the errors that are tried, wherever the solver offers them.
    errors: Sequence[str] = ()
    # The methods that get the most out of made-up numbers.
    lazy_ways: Mapping[str, str] = field(default_factory=dict)
    # Particular scripts without work: each gives the made-up numbers for a sheet.
    lazy_scripts: Mapping[str, Callable[[Sheet], Mapping]] = field(default_factory=dict)
    # Fixed rules for guessing: each gives the answers for a sheet.
    guesses: Mapping[str, Callable[[Sheet], Mapping[str, str]]] = field(default_factory=dict)
