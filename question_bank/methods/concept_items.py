"""The bank of concept items. Their words are in the language files, the right option first."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from question_bank.core.charts import Chart, Curve, Prompt
from question_bank.core.column import given
from question_bank.core.text import Argument, Symbols, Text, signed_terms
from question_bank.dice import Dice

Topic = Literal["components", "models", "methods", "coding", "accuracy"]
Numbers = Sequence[Fraction]
OPTIONS = 4


@dataclass(frozen=True)
class Posed:
    prompt: Prompt
    options: Sequence[Text]  # The right one first. An open question has only its model answer.


@dataclass(frozen=True)
class Item:
    topic: Topic
    # An item with numbers or a plot draws them for each student, and is posed from them.
    draw: Callable[[Dice], Numbers] | None = None
    pose: Callable[[str, Numbers], Posed] | None = None


def pose(name: str, numbers: Numbers, is_first_edition: bool = False) -> Posed:
    if name in OPEN_QUESTIONS:
        return Posed(Prompt(Text(f"concepts.{name}.ask")), [Text(f"concepts.{name}.answer")])
    if is_first_edition and name in FIRST_EDITION:
        return FIRST_EDITION[name](name, numbers)
    return (ITEMS[name].pose or _worded)(name, numbers)


def _worded(name: str, numbers: Numbers = (), key: str = "options", **arguments: Argument) -> Posed:
    options = [Text(f"concepts.{name}.{key}.{k}", **arguments) for k in range(1, OPTIONS + 1)]
    return Posed(Prompt(Text(f"concepts.{name}.ask", **arguments)), options)


def _numeric(name: str, options: Numbers, key: str = "ask", **arguments: Argument) -> Posed:
    texts = [Text("choice.own", text=value) for value in options]
    return Posed(Prompt(Text(f"concepts.{name}.{key}", **arguments)), texts)


def _with_right(posed: Posed, right: int) -> Posed:
    options = posed.options
    return Posed(posed.prompt, [options[right], *options[:right], *options[right + 1 :]])


def _with_options(dice: Dice, shown: Sequence[int], right: int, step: int = 1) -> Numbers:
    """An item's numbers, then its options: evenly spaced, with the answer at any rank.

    The step is that of the usual slip, such as counting one period too few.
    """
    below = dice.whole(0, OPTIONS - 1)
    wrong = [right + step * (k - below) for k in range(OPTIONS) if k != below]
    return [Fraction(each) for each in (*shown, right, *wrong)]


def _line(a: Fraction, b: Fraction, slope_first: bool = False) -> Symbols:
    terms = [(a, ""), (b, "[t]")]
    return Symbols(f"ŷ = {signed_terms(terms[::-1] if slope_first else terms)}")


def _draw_first_average(dice: Dice) -> Numbers:
    """No value lies near the answer, so none is among the options or points to one."""
    mean, side = dice.whole(30, 70), dice.pick((1, -1))
    first, second = dice.whole(4, 11), dice.whole(4, 11)
    window = dice.shuffled([side * first, side * second, -side * (first + second)])
    later = [dice.whole(8, 16), dice.whole(12, 24)]
    return _with_options(dice, [mean + each for each in (*window, *later)], mean)


def _first_average(name: str, numbers: Numbers) -> Posed:
    return _numeric(name, numbers[-OPTIONS:], values=tuple(numbers[:-OPTIONS]))


def _draw_count_of_averages(dice: Dice) -> Numbers:
    """With a window of 3, some options would be no fewer than the values."""
    n, window = dice.whole(22, 41), dice.pick((5, 7, 9))
    return _with_options(dice, [n, window], n - window + 1)


def _count_of_averages(name: str, numbers: Numbers) -> Posed:
    n, window, *options = numbers
    return _numeric(name, options, n=n, window=window)


def _draw_odd_code(dice: Dice) -> Numbers:
    """Far enough from the middle and the ends for all options to be codes of one sign."""
    code = dice.pick((1, -1)) * dice.whole(4, 13)
    half = abs(code) + dice.whole(3, 6)
    return _with_options(dice, [2 * half + 1, half + 1 + code], code)


def _draw_even_code(dice: Dice) -> Numbers:
    code = dice.pick((1, -1)) * (2 * dice.whole(3, 18) + 1)
    n = abs(code) + 1 + 2 * dice.whole(3, 6)
    return _with_options(dice, [n, (n + 1 + code) // 2], code, step=2)


def _code(name: str, numbers: Numbers) -> Posed:
    n, position, *options = numbers
    return _numeric(name, options, n=n, position=position)


def _draw_use_equation(dice: Dice) -> Numbers:
    a, b, n = dice.whole(10, 49), dice.whole(2, 6), dice.whole(5, 12)
    return _with_options(dice, [a, b, n], a + b * (n + 2), step=b)


def _use_equation(name: str, numbers: Numbers) -> Posed:
    a, b, n, *options = numbers
    return _numeric(name, options, equation=_line(a, b), n=n)


def _draw_last_effect(dice: Dice) -> Numbers:
    last = dice.pick((1, -1)) * dice.whole(4, 23)
    first = dice.whole(24, 40) * dice.pick((1, -1))
    rest = -last - first
    second = dice.pick([each for each in range(-35, 36) if each and 0 < abs(rest - each) <= 35])
    return _with_options(dice, dice.shuffled([first, second, rest - second]), last)


def _last_effect(name: str, numbers: Numbers) -> Posed:
    return _numeric(name, numbers[-OPTIONS:], effects=tuple(numbers[:-OPTIONS]))


def _draw_read_slope(dice: Dice) -> Numbers:
    """Neither the size, the sign nor the place of a number says that it is the slope."""
    a, b = dice.shuffled(range(2, 20))[:2]
    sign = dice.pick((1, -1))
    return [Fraction(each) for each in (-sign * a, sign * b, dice.whole(0, 1))]


def _read_slope(name: str, numbers: Numbers) -> Posed:
    a, b, slope_first = numbers
    equation = _line(a, b, bool(slope_first))
    return _with_right(_worded(name, equation=equation, a=abs(a), b=abs(b)), int(b > 0))


def _draw_read_index(dice: Dice) -> Numbers:
    """The index lies on either side of 100, and either of two distances from it."""
    least = dice.whole(2, 29)
    gap, other = dice.shuffled([least, least + 10])
    return [Fraction(100 + dice.pick((1, -1)) * gap), Fraction(other)]


def _read_index(name: str, numbers: Numbers) -> Posed:
    index, other = numbers
    posed = _worded(name, index=index, gap=abs(index - 100), other=other)
    return _with_right(posed, int(index > 100))


def _plot(forms: Sequence[Callable[[int], int]], noise: Sequence[int]) -> Callable[[Dice], Numbers]:
    """The first number says which form was drawn, and so which option is right."""

    def draw(dice: Dice) -> Numbers:
        which = dice.whole(0, len(forms) - 1)
        values = [forms[which](i) + dice.whole(-noise[which], noise[which]) for i in range(24)]
        return [Fraction(each) for each in (which, *values)]

    return draw


def _plotted(name: str, numbers: Numbers) -> Posed:
    worded = _with_right(_worded(name), int(numbers[0]))
    y = given(numbers[1:], "y", lambda i: Text("time.number", number=i))
    figure = Chart(y.label, [Curve(Text("chart.observed"), "observed", y.cells)])
    return Posed(Prompt(worded.prompt.text, figure), worded.options)


# The first edition stored only an item's own numbers. Its sheets are printed, so these stay as
# they are, although nothing is drawn for them any more.


def _old_words(name: str, numbers: Numbers = (), **arguments: Argument) -> Posed:
    return _worded(name, numbers, "first_options", **arguments)


def _old_first_average(name: str, numbers: Numbers) -> Posed:
    mean, step = numbers
    values = [mean + k * step for k in (-2, 3, -1, 4, 6)]
    return _first_average(name, [*values, mean, mean + 2 * step, 3 * mean, values[1]])


def _old_count_of_averages(name: str, numbers: Numbers) -> Posed:
    n, window = numbers[0], 2 * numbers[1] + 1
    return _count_of_averages(name, [n, window, n - window + 1, n - window, n, n - 1])


def _old_odd_code(name: str, numbers: Numbers) -> Posed:
    half, before = numbers
    position = half + 1 - before
    return _code(name, [2 * half + 1, position, -before, 1 - before, -2 * before, position])


def _old_even_code(name: str, numbers: Numbers) -> Posed:
    (half,) = numbers
    return _numeric(name, [2 * half + 1, 2 * half, half + 1, 2 * half - 1], "first_ask", n=2 * half)


def _old_use_equation(name: str, numbers: Numbers) -> Posed:
    a, b, n = numbers
    return _use_equation(name, [a, b, n, *(a + b * t for t in (n + 2, Fraction(2), n, n + 1))])


def _old_last_effect(name: str, numbers: Numbers) -> Posed:
    effects = numbers[0], -numbers[1], numbers[2]
    total = sum(effects, Fraction(0))
    return _last_effect(name, [*effects, -total, total, Fraction(0), 400 - total])


def _old_read_slope(name: str, numbers: Numbers) -> Posed:
    a, b = numbers
    return _old_words(name, equation=_line(a, -b), a=a, b=b)


def _old_read_index(name: str, numbers: Numbers) -> Posed:
    gap = 5 * numbers[0]
    return _old_words(name, index=100 - gap, gap=gap)


SEASONS = (-3, 1, 4, -2)
WAVE = (0, 2, 4, 5, 5, 4, 2, 0, -2, -4, -5, -5, -4, -2)
COMPONENT_PLOTS = _plot(
    [
        lambda i: 20 + 3 * i,
        lambda i: 50 + 6 * SEASONS[i % 4],
        lambda i: 50 + 5 * WAVE[i % 14],
        lambda i: 50,
    ],
    (3, 2, 2, 20),
)
MODEL_PLOTS = _plot(
    [
        lambda i: 30 + 4 * i + 4 * SEASONS[i % 4],
        lambda i: (12 + 5 * i) * (10 + SEASONS[i % 4]) // 10,
        lambda i: 20 + 4 * i,
        lambda i: 60 + 5 * SEASONS[i % 4],
    ],
    (1, 1, 2, 1),
)
WORDED: dict[Topic, str] = {
    "components": "series trend seasonal_example cycle_example irregular_example unpredictable"
    " cycle_or_season yearly_data purpose",
    "models": "additive multiplicative strip_additive strip_multiplicative independence"
    " growing_swings effects_sum indices_sum adjusting mixed",
    "methods": "subjective least_squares outliers halves_line ends_lost longer_window centring"
    " monthly_window residual_sum constant_growth second_differences large_alpha",
    "coding": "why_centre centred_intercept shortcut origin_shift double_steps",
    "accuracy": "theil_rule why_freedom bias large_errors unit_free r_squared t_test",
}
ITEMS = {name: Item(topic) for topic, names in WORDED.items() for name in names.split()} | {
    "plot_component": Item("components", COMPONENT_PLOTS, _plotted),
    "plot_model": Item("models", MODEL_PLOTS, _plotted),
    "read_index": Item("models", _draw_read_index, _read_index),
    "last_effect": Item("models", _draw_last_effect, _last_effect),
    "first_average": Item("methods", _draw_first_average, _first_average),
    "count_of_averages": Item("methods", _draw_count_of_averages, _count_of_averages),
    "read_slope": Item("methods", _draw_read_slope, _read_slope),
    "use_equation": Item("coding", _draw_use_equation, _use_equation),
    "odd_code": Item("coding", _draw_odd_code, _code),
    "even_code": Item("coding", _draw_even_code, _code),
}
REWORDED = (
    "adjusting centred_intercept centring cycle_or_season ends_lost growing_swings halves_line"
    " independence large_alpha least_squares origin_shift outliers purpose r_squared series"
    " t_test theil_rule trend why_centre why_freedom"
)
FIRST_EDITION: dict[str, Callable[[str, Numbers], Posed]] = {
    **dict.fromkeys(REWORDED.split(), _old_words),
    "read_index": _old_read_index,
    "last_effect": _old_last_effect,
    "first_average": _old_first_average,
    "count_of_averages": _old_count_of_averages,
    "read_slope": _old_read_slope,
    "use_equation": _old_use_equation,
    "odd_code": _old_odd_code,
    "even_code": _old_even_code,
}
OPEN_QUESTIONS = {
    "define_series": Item("components"),
    "name_components": Item("components"),
    "compare_models": Item("models"),
    "name_methods": Item("methods"),
    "halves_weaknesses": Item("methods"),
    "average_weaknesses": Item("methods"),
    "explain_coding": Item("coding"),
    "explain_theil": Item("accuracy"),
}
# The items whose options give away an open question's answer.
GIVEN_AWAY_BY = {
    "define_series": ("series", "purpose"),
    "name_components": (
        *("seasonal_example", "cycle_example", "irregular_example"),
        *("unpredictable", "yearly_data", "plot_component"),
    ),
    "compare_models": ("growing_swings", "additive"),
    "name_methods": ("subjective", "halves_line", "least_squares"),
    "halves_weaknesses": ("outliers",),
    "average_weaknesses": ("ends_lost",),
    "explain_coding": ("why_centre", "centred_intercept", "shortcut", "double_steps", "even_code"),
    "explain_theil": ("theil_rule", "why_freedom"),
}
