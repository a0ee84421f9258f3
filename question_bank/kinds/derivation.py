"""Deriving the least-squares line: partial derivatives, normal equations, and their solution."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import ClassVar, Literal

from pydantic import StrictBool

from question_bank.core.formula import Formula, Given, Noted, Step
from question_bank.core.layout import Conclusion
from question_bank.core.text import Text, signed_terms
from question_bank.core.ways import Either
from question_bank.core.working import Working
from question_bank.dice import Dice
from question_bank.fields.linear_forms import AlgebraField, SolutionField, Sums
from question_bank.methods.time import coding as codings
from question_bank.methods.time.time_axis import TimeAxis
from question_bank.methods.trends import line
from question_bank.methods.trends.line_methods import Totals, add_line_methods
from question_bank.series import DRAWING_KEYS, SeriesQuestion
from question_bank.sheet_data import SheetData

LABELS = ("⟨∂S/∂[a]⟩", "⟨∂S/∂[b]⟩")
DERIVATIVES = ("−2∑(y − [a] − [b][t])", "−2∑[t](y − [a] − [b][t])")
NORMAL = {
    False: ("∑y = n[a] + [b]∑[t]", "∑[t]y = [a]∑[t] + [b]∑[t]^2"),
    True: ("∑y = n[a]", "∑[t]y = [b]∑[t]^2"),
}
SOLUTIONS = {
    False: ("⟨∑y − [b]∑[t]/n⟩", "⟨n∑[t]y − ∑[t]∑y/n∑[t]^2 − (∑[t])^2⟩"),
    True: ("⟨∑y/n⟩", "⟨∑[t]y/∑[t]^2⟩"),
}
# Unrelated primes, in place of the sums of a derivation in symbols.
STAND_INS = {(0, 0): 1009, (1, 0): 52361, (2, 0): 7368787, (0, 1): 88811, (1, 1): 15485863}


class Derivation(SeriesQuestion):
    """The partial derivatives, the normal equations and their solution, in symbols or numbers."""

    FIELDS: ClassVar[Mapping[str, str]] = {
        **{name: name for name in ("sum_y", "sum_t", "sum_ty", "sum_tt")},
        "derivative": "derivative.1 (intercept) derivative.2 (slope)",
        "normal": "normal.1 normal.2",
        "intercept": "intercept",
        "slope": "slope",
    }
    USUAL = ("derivative", "normal", "intercept", "slope")
    POINTS: ClassVar[Mapping[str, float]] = {"sum_ty": 1, "derivative": 2, "slope": 2}
    USUAL_YEARS = 5
    ASKS_FOR_FORMULAS = True

    numbers: StrictBool = False
    """Work with the student's numbers, not symbols. Data, series or a drawing key implies it."""
    coding: Literal["from_one", "from_zero", "centred", "halves"] = "from_one"
    """How time is coded. A centred coding makes ∑t = 0."""

    @property
    def has_series(self) -> bool:
        keys = ("data", "series", *DRAWING_KEYS)
        return self.numbers or any(getattr(self, key) is not None for key in keys)

    @property
    def is_drawn(self) -> bool:
        return self.has_series and super().is_drawn

    def possible_parts(self) -> Sequence[str]:
        return list(self.FIELDS if self.has_series else self.USUAL)

    def usual_totals(self) -> Sequence[str]:
        return [
            p for p in super().usual_totals() if p != "sum_t" or not codings.is_centred(self.coding)
        ]

    def draw(self, dice: Dice) -> SheetData:
        return super().draw(dice) if self.has_series else SheetData()

    def check_issued(self, issued: SheetData) -> None:
        if self.has_series:
            super().check_issued(issued)

    def work(self, w: Working, issued: SheetData) -> None:
        centred = codings.is_centred(self.coding)
        w.instructions.append(Text("derivation.task"))
        if self.has_series:
            sums, cells = self._from_data(w, issued)
        else:
            w.story += self.told(Text("derivation.story"))
            w.instructions.append(Text("derivation.centred" if centred else "derivation.symbols"))
            sums = {key: Fraction(value) for key, value in STAND_INS.items()}
            sums |= {(1, 0): Fraction(0)} if centred else {}
            cells = {key: Given(value) for key, value in sums.items()}
        derivatives, normals = zip(*(self._equations(k, sums, cells) for k in (0, 1)), strict=True)
        w.heading(Text("key.derivatives"))
        w.blocks += map(Conclusion, derivatives)
        w.offer_fields("derivative", Text("ask.derivative"), derivatives)
        w.heading(Text("key.normal_equations"))
        w.blocks += [Conclusion(field, always=True) for field in normals]
        w.offer_fields("normal", Text("ask.normal"), normals)
        w.heading(Text("key.solution"))
        self._solve(w, sums, *(field.terms for field in normals))

    def _from_data(
        self, w: Working, issued: SheetData
    ) -> tuple[Sums, Mapping[tuple[int, int], Formula]]:
        timeline, y = self.observed(w, issued)
        w.instructions += [codings.instruction(self.coding, len(y)), Text("derivation.numbers")]
        table = timeline.working_table(w)
        totals = line.Sums(w, TimeAxis.coded(w, timeline, self.coding), y, table, exact=True)
        cells = dict(
            zip(STAND_INS, (totals.n, totals.t, totals.tt, totals.y, totals.ty), strict=True)
        )
        pairs = list(zip(codings.codes(self.coding, len(y)), issued.series["y"], strict=True))
        return {(i, j): sum((t**i * y**j for t, y in pairs), Fraction(0)) for i, j in cells}, cells

    def _equations(
        self, k: int, sums: Sums, cells: Mapping[tuple[int, int], Formula]
    ) -> tuple[AlgebraField, AlgebraField]:
        """The derivative by the intercept (k = 0) or the slope (k = 1), and its equation."""
        keys, signs = ((k, 1), (k, 0), (k + 1, 0)), (-2, 2, 2)
        doubled = [_exact(cells[key] * sign) for key, sign in zip(keys, signs, strict=True)]
        halved = [_exact(term / 2) for term in doubled]
        derivative, normal = DERIVATIVES[k], NORMAL[codings.is_centred(self.coding)][k]
        if self.has_series:
            total, of_a, of_b = (sums[key] for key in keys)
            normal = (
                f"{signed_terms([(of_a, '[a]'), (of_b, '[b]')])} = {signed_terms([(total, '')])}"
            )
            derivative = f"−2({signed_terms([(total, ''), (-of_a, '[a]'), (-of_b, '[b]')])})"
        return (
            AlgebraField(
                f"derivative.{k + 1}", LABELS[k], derivative, sums, doubled, False, self.has_series
            ),
            AlgebraField(
                f"normal.{k + 1}", f"({k + 1})", normal, sums, halved, True, self.has_series
            ),
        )

    def _solve(self, w: Working, sums: Sums, first: Sequence[Step], second: Sequence[Step]) -> None:
        """By elimination from the two equations as the student has them."""
        (c1, a1, b1), (c2, a2, b2) = first, second
        y1, y2 = _exact(Given(0) - c1), _exact(Given(0) - c2)
        exact = not self.has_series
        formula = (a1 * y2 - a2 * y1) / (a1 * b2 - a2 * b1)
        slope = Step("[b]", formula, never_rounded=exact, trivial_at=(0,))
        by_means = [] if exact else [Noted(y1 / a1) - Noted(b1 / a1 * slope)]
        ways = Either((y1 - b1 * slope) / a1, (y2 - b2 * slope) / a2, *by_means)
        intercept = Step("[a]", ways, never_rounded=exact)
        if self.has_series:
            w.blocks += [slope, intercept]
            line.offer_coefficients(w, line.Line(intercept, slope))
            add_line_methods(w, intercept, slope, Totals(a1, b1, y1, y2, b2))
            return
        shown = SOLUTIONS[codings.is_centred(self.coding)]
        for name, letter, notation in (("slope", "b", shown[1]), ("intercept", "a", shown[0])):
            field = SolutionField(name, f"[{letter}]", notation, sums, (intercept, slope))
            field.solves_for = "a" if letter == "a" else "b"
            w.conclude(Text(f"ask.{name}_formula"), field)


def _exact(formula: Formula) -> Step:
    return Step("", formula, never_rounded=True, trivial_at=(0,))
