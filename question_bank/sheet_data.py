"""What is drawn for one student and one question, and stored with the assignment."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from pydantic import StrictInt

from question_bank.options import Number, OptionError, Settings


class SheetData(Settings):
    """The numbers that one student was given for one question."""

    series: Mapping[str, tuple[Number, ...]] = {}
    start: StrictInt = 1
    story: str | None = None
    # What a drawn series was made from: level, slope, seasonal.1, ..., cycle, noise.
    truth: Mapping[str, Number] = {}
    # Whatever was drawn that is no number, such as concept items and their order.
    picks: Mapping[str, tuple[str, ...]] = {}
    # The printed options of each number that is asked as multiple choice.
    options: Mapping[str, tuple[Number, ...]] = {}
    # The picks as they were drawn, if a correction has renumbered them since.
    first_picks: Mapping[str, tuple[str, ...]] | None = None

    def with_series(self, series: Mapping[str, Sequence[Fraction]]) -> "SheetData":
        added = {name: tuple(map(Fraction, values)) for name, values in series.items()}
        return self.model_copy(update={"series": {**self.series, **added}})

    def require(self, names: Iterable[str], like: str | None = None) -> None:
        """Raise OptionError unless these series are here, each as long as the one named `like`."""
        for name in names:
            found = len(self.series.get(name, ()))
            if not found or (like and found != len(self.series[like])):
                raise OptionError(name, f"the series {name} has {found} values", "Give them all.")
