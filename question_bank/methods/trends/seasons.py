"""Seasonal effects: the two models, and the steps that find effects and apply them."""

from dataclasses import dataclass

from question_bank.core.column import Column
from question_bank.core.formula import Formula, Given, Step, Sum
from question_bank.core.layout import Table
from question_bank.core.text import Text
from question_bank.core.ways import Either
from question_bank.core.working import Working, replacing
from question_bank.methods.time.timeline import Timeline

# A correction factor is close to 1, so two decimals would leave nothing of it.
FACTOR_PLACES = 2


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


def season_means(timeline: Timeline, column: Column[Formula]) -> Column[Formula]:
    def mean(season: int) -> Formula:
        cells = [cell for i, cell in column.cells.items() if timeline.season(i) == season]
        return Sum(cells, f"∑{column.symbol}") / len(cells)

    return Column({season: mean(season) for season in timeline.seasons}, timeline.season_label)


@dataclass(frozen=True)
class Seasons:
    """The steps from a series and its baseline to seasonal effects, and back."""

    w: Working
    timeline: Timeline
    y: Column[Formula]
    model: Model
    normalise: bool

    def detrend(self, baseline: Column[Formula], table: Table) -> Column[Step]:
        w, y, model = self.w, self.y, self.model
        w.heading(Text(f"key.detrended.{model.name}"))
        stripped = y.combine(baseline, model.strip)
        detrended = w.column("d", stripped, "first", trivial_at=model.no_effect)
        table.add(detrended)
        for wrong in model.opposites():
            w.mistake("wrong_model", replacing(detrended, y.combine(baseline, wrong.strip)))
        return detrended

    def effects(self, detrended: Column[Step], mean: Step | None = None) -> Column[Step]:
        """The mean of each season's deviations. Given the overall mean, averaging first is fine."""
        table = self._table(detrended)
        means = season_means(self.timeline, detrended)
        if mean is not None:
            first = self.w.column("", season_means(self.timeline, self.y))
            means = means.combine(first.combine(mean, self.model.strip), Either)
        return self._corrected(self._raw(means), table)

    def effects_of_means(self, detrended: Column[Step], mean: Step) -> Column[Step]:
        """Each season's mean against the overall mean: the short way to the same effects."""
        table = self._table(self.y)
        means = self.w.column("~y_s", season_means(self.timeline, self.y), "first")
        table.add(means)
        usual = means.combine(mean, self.model.strip)
        raw = self._raw(usual.combine(season_means(self.timeline, detrended), Either))
        for wrong in self.model.opposites():
            self.w.mistake("wrong_model", replacing(raw, means.combine(mean, wrong.strip)))
        return self._corrected(raw, table)

    def adjust(self, effects: Column[Step]) -> Column[Step]:
        def stripped(model: Model, shift: int = 0) -> Column[Formula]:
            return self.y.combine(self._spread(effects, self.y, shift), model.strip)

        self.w.heading(Text("key.adjusted"))
        adjusted = self.w.column("z", stripped(self.model), "first")
        for wrong in self.model.opposites():
            self.w.mistake("wrong_model", replacing(adjusted, stripped(wrong)))
        for shift in (1, -1):
            self.w.mistake("wrong_season", replacing(adjusted, stripped(self.model, shift)))
        return adjusted

    def joined(self, trend: Column[Step], effects: Column[Step]) -> Column[Formula]:
        return trend.combine(self._spread(effects, trend, 0), self.model.join)

    def forecast(self, trend: Column[Step], effects: Column[Step]) -> Column[Step]:
        """The series ends with a whole cycle, so k periods ahead is season k."""

        def joined(model: Model, shift: int = 0) -> Column[Formula]:
            return trend.combine(self._spread(effects, trend, shift), model.join)

        w, period = self.w, self.timeline.period
        forecast = w.column("F", joined(self.model))
        w.mistake("season_omitted", replacing(forecast, trend), forecast)
        for shift in range(1, period):
            # Among twelve months some effects are bound to be alike; neighbours matter most.
            watched = forecast if shift in (1, period - 1) else ()
            w.mistake("wrong_season", replacing(forecast, joined(self.model, shift)), watched)
        for wrong in self.model.opposites():
            w.mistake("wrong_model", replacing(forecast, joined(wrong)))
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
        return self.w.column(symbol, means, "few", trivial_at=self.model.no_effect)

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
            mean = Step("", total / count, extra_places=FACTOR_PLACES if model.base == 1 else 0)
            corrected = raw.map(lambda m: Either(m * factor, model.strip(m, mean)))
        else:
            corrected = raw - w.step("k", total / count, Text("key.correction"))
        effects = w.column("S", corrected, "few", trivial_at=model.no_effect)
        table.add(raw, total)
        table.add(effects)
        w.mistake("not_normalised", replacing(effects, raw))
        return effects
