"""Seasonal effects: the two models, and the steps that find effects and apply them."""

from collections.abc import Callable
from dataclasses import dataclass

from question_bank.core.column import FIRST_SEASON, Column
from question_bank.core.formula import Formula, Given, Noted, Step, Sum
from question_bank.core.layout import Table
from question_bank.core.text import Text
from question_bank.core.ways import Either
from question_bank.core.working import StepOptions, Working, replacing
from question_bank.methods.time.timeline import Timeline

# A correction factor is close to 1, so two decimals would leave nothing of it.
FACTOR_PLACES = 2
Apply = Callable[[Formula, Formula], Formula]


@dataclass(frozen=True)
class Model:
    """How a seasonal effect joins the trend. `base` is the index of an average season."""

    multiplicative: bool
    base: int

    @property
    def name(self) -> str:
        if not self.multiplicative:
            return "additive"
        return "percent" if self.base == 100 else "ratio"

    @property
    def percent_base(self) -> int | None:
        return self.base if self.multiplicative else None

    @property
    def no_effect(self) -> tuple[int, ...]:
        return (0, 1, 100) if self.multiplicative else (0,)

    @property
    def options(self) -> StepOptions:
        """Of a step that is an effect, or a value with its trend taken out."""
        return {"trivial_at": self.no_effect, "bounds": (0 if self.multiplicative else None, None)}

    def opposites(self) -> list["Model"]:
        return [Model(False, 1)] if self.multiplicative else [Model(True, 100), Model(True, 1)]

    def strip(self, value: Formula, component: Formula) -> Formula:
        if not self.multiplicative:
            return value - component
        return value / component if self.base == 1 else value / component * self.base

    def join(self, trend: Formula, effect: Formula) -> Formula:
        if not self.multiplicative:
            return trend + effect
        return trend * effect if self.base == 1 else trend * effect / self.base


def season_means(timeline: Timeline, column: Column[Formula], count: int = 0) -> Column[Formula]:
    """`count` is what to divide by, in place of the number of values."""

    def mean(season: int) -> Formula:
        cells = [cell for i, cell in column.cells.items() if timeline.season(i) == season]
        return Sum(cells, f"∑{column.symbol}") / (count or len(cells))

    cells = {season: mean(season) for season in timeline.seasons}
    return Column(cells, timeline.season_label, start=FIRST_SEASON)


@dataclass(frozen=True)
class Seasons:
    """The steps from a series and its baseline to seasonal effects, and back."""

    w: Working
    timeline: Timeline
    y: Column[Formula]
    model: Model
    normalise: bool
    # False where the uncorrected effects already have the right total, whatever the data is.
    needs_correction: bool = True

    def detrend(self, baseline: Column[Formula], table: Table) -> Column[Step]:
        w, y, model = self.w, self.y, self.model
        w.heading(Text(f"key.detrended.{model.name}"))
        stripped = y.combine(baseline, model.strip)
        detrended = w.column("d", stripped, "first", **model.options)
        table.add(detrended)
        for wrong in model.opposites():
            w.mistake("wrong_model", replacing(detrended, y.combine(baseline, wrong.strip)))
        turned = y.combine(baseline, lambda value, expected: model.strip(expected, value))
        w.mistake("reversed_deviations", replacing(detrended, turned))
        return detrended

    def effects(self, detrended: Column[Step], baseline: Column[Formula]) -> Column[Step]:
        """The mean of each season's deviations from a trend."""
        timeline, model, y = self.timeline, self.model, self.y
        table, means = self._table(detrended), season_means(timeline, detrended)
        if not model.multiplicative:
            compared = y.combine(baseline, lambda value, _: value)
            of_y, of_baseline = (season_means(timeline, c).map(Noted) for c in (compared, baseline))
            means = means.combine(of_y - of_baseline, Either)
        raw = self._raw(means)
        effects = self._corrected(raw, table)
        self._add_wrong_counts(raw, detrended, effects)
        mean = Noted(y.total() / len(y))
        for values in (y, y.combine(baseline, lambda value, _: value))[
            : 1 + (len(baseline) < len(y))
        ]:
            against_mean = season_means(timeline, values).map(Noted).combine(mean, model.strip)
            from_mean = replacing(detrended, y.combine(mean, model.strip))
            self.w.mistake("grand_mean", from_mean | replacing(raw, against_mean), [effects])
        return effects

    def effects_by_deviations(self, detrended: Column[Step], mean: Step) -> Column[Step]:
        """The mean of each season's deviations from the overall mean. Averaging first is fine."""
        table, first = self._table(detrended), season_means(self.timeline, self.y).map(Noted)
        means = season_means(self.timeline, detrended)
        raw = self._raw(means.combine(first.combine(mean, self.model.strip), Either))
        effects = self._corrected(raw, table)
        self._add_wrong_counts(raw, detrended, effects)
        return effects

    def effects_of_means(self, detrended: Column[Step], mean: Step) -> Column[Step]:
        """Each season's mean against the overall mean: the short way to the same effects."""
        table = self._table(self.y)
        means = self.w.column("~y_s", season_means(self.timeline, self.y), "first")
        table.add(means)
        usual = means.combine(mean, self.model.strip)
        raw = self._raw(usual.combine(season_means(self.timeline, detrended), Either))
        for wrong in self.model.opposites():
            self.w.mistake("wrong_model", replacing(raw, means.combine(mean, wrong.strip)))
        effects = self._corrected(raw, table)
        self._add_wrong_counts(means, self.y, effects)
        self._add_wrong_counts(raw, detrended, effects)
        return effects

    def _add_wrong_counts(
        self, means: Column[Step], of: Column[Formula], shown: Column[Step]
    ) -> None:
        """Divided by the seasons, the years, all the values, or not at all."""
        period, n = self.timeline.period, self.timeline.length
        # Scaling the indices afterwards undoes any count.
        is_seen = not (self.normalise and self.model.multiplicative)
        for count in sorted({period, n // period, n, len(of), 1} - {len(of) // period}):
            replaced = replacing(means, season_means(self.timeline, of, count))
            self.w.mistake("wrong_count", replaced, [shown] if is_seen and count == period else [])

    def adjust(self, effects: Column[Step]) -> Column[Step]:
        def by(apply: Apply, shift: int = 0) -> Column[Formula]:
            return self.y.combine(self._spread(effects, self.y, shift), apply)

        w, model = self.w, self.model
        w.heading(Text("key.adjusted"))
        adjusted = w.column("z", by(model.strip), "first", written_once=True)
        for wrong in model.opposites():
            w.mistake("wrong_model", replacing(adjusted, by(wrong.strip)))
        for shift in (1, -1):
            w.mistake("wrong_season", replacing(adjusted, by(model.strip, shift)))
        w.mistake("effect_reversed", replacing(adjusted, by(model.join)), [adjusted], runs_on=True)
        return adjusted

    def joined(self, trend: Column[Step], effects: Column[Step]) -> Column[Formula]:
        return trend.combine(self._spread(effects, trend, 0), self.model.join)

    def forecast(self, trend: Column[Step], effects: Column[Step]) -> Column[Step]:
        """The series ends with a whole cycle, so k periods ahead is season k."""

        def by(apply: Apply, shift: int = 0) -> Column[Formula]:
            return trend.combine(self._spread(effects, trend, shift), apply)

        w, model, period = self.w, self.model, self.timeline.period
        forecast = w.column("F", by(model.join))
        w.mistake("season_omitted", replacing(forecast, trend), list(forecast))
        for shift in range(1, period):
            # Among twelve months some effects are bound to be alike; neighbours matter most.
            watched = list(forecast) if shift in (1, period - 1) else ()
            w.mistake("wrong_season", replacing(forecast, by(model.join, shift)), watched)
        for wrong in model.opposites():
            w.mistake("wrong_model", replacing(forecast, by(wrong.join)))
        # With two seasons, taking one's effect away is adding the other's.
        watched = list(forecast) if period > 2 else ()
        w.mistake("effect_reversed", replacing(forecast, by(model.strip)), watched)
        return forecast

    def _spread(self, effects: Column[Step], over: Column[Formula], shift: int) -> Column[Formula]:
        return Column({i: effects[self.timeline.season(i + shift)] for i in over.cells}, over.label)

    def _table(self, column: Column[Formula]) -> Table:
        timeline = self.timeline
        self.w.heading(Text(f"key.seasonal.{self.model.name}"))
        table = self.w.table(timeline.heading(), timeline.seasons, timeline.season_label)
        timeline.add_years(table, column)
        return table

    def _raw(self, means: Column[Formula]) -> Column[Step]:
        symbol = "m" if self.normalise else "S"
        return self.w.column(symbol, means, "few", **self.model.options)

    def _corrected(self, raw: Column[Step], table: Table) -> Column[Step]:
        """Effects corrected to sum to 0, or indices to average the base, if that is asked."""
        if not self.normalise:
            table.add(raw)
            return raw
        w, model, count = self.w, self.model, Given(len(raw))
        total = Step("∑m", raw.total())
        if model.multiplicative:
            target = Given(model.base * len(raw))
            factor = w.step("k", target / total, Text("key.correction"), extra_places=FACTOR_PLACES)
            mean = Noted(total / count, FACTOR_PLACES if model.base == 1 else 0)
            corrected = raw.map(lambda m: Either(m * factor, model.strip(m, mean)))
        else:
            corrected = raw - w.step("k", total / count, Text("key.correction"))
        effects = w.column("S", corrected, "few", **model.options)
        *others, last = effects
        # The last one is what the others leave of the right total.
        w.also({last: Given(model.base * len(raw) if model.multiplicative else 0) - Sum(others)})
        w.offer_totals(sum_m=total)
        table.add(raw, total)
        table.add(effects)
        w.mistake(
            "not_normalised", replacing(effects, raw), [effects] if self.needs_correction else []
        )
        return effects
