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


def pose(name: str, numbers: Numbers) -> Posed:
    if name in OPEN_QUESTIONS:
        return Posed(Prompt(Text(f"concepts.{name}.ask")), [Text(f"concepts.{name}.answer")])
    return (ITEMS[name].pose or _worded)(name, numbers)


def _worded(name: str, numbers: Numbers = (), **arguments: Argument) -> Posed:
    options = [Text(f"concepts.{name}.options.{k}", **arguments) for k in range(1, OPTIONS + 1)]
    return Posed(Prompt(Text(f"concepts.{name}.ask", **arguments)), options)


def _numeric(name: str, options: Numbers, **arguments: Argument) -> Posed:
    texts = [Text("choice.own", text=value) for value in options]
    return Posed(Prompt(Text(f"concepts.{name}.ask", **arguments)), texts)


def _wholes(*ranges: tuple[int, int]) -> Callable[[Dice], Numbers]:
    return lambda dice: [Fraction(dice.whole(*each)) for each in ranges]


def _first_average(name: str, numbers: Numbers) -> Posed:
    mean, step = numbers
    values = (mean - 2 * step, mean + 3 * step, mean - step, mean + 4 * step, mean + 6 * step)
    return _numeric(name, [mean, mean + 2 * step, 3 * mean, values[1]], values=values)


def _count_of_averages(name: str, numbers: Numbers) -> Posed:
    n, window = numbers[0], 2 * numbers[1] + 1
    return _numeric(name, [n - window + 1, n - window, n, n - 1], n=n, window=window)


def _odd_code(name: str, numbers: Numbers) -> Posed:
    half, before = numbers
    position = half + 1 - before
    return _numeric(
        name, [-before, 1 - before, -2 * before, position], n=2 * half + 1, position=position
    )


def _even_code(name: str, numbers: Numbers) -> Posed:
    (half,) = numbers
    return _numeric(name, [2 * half + 1, 2 * half, half + 1, 2 * half - 1], n=2 * half)


def _line(a: Fraction, b: Fraction) -> Symbols:
    return Symbols(f"ŷ = {signed_terms([(a, ''), (b, '[t]')])}")


def _use_equation(name: str, numbers: Numbers) -> Posed:
    a, b, n = numbers
    options = [a + b * (n + 2), a + b * 2, a + b * n, a + b * (n + 1)]
    return _numeric(name, options, equation=_line(a, b), n=n)


def _read_slope(name: str, numbers: Numbers) -> Posed:
    a, b = numbers
    return _worded(name, equation=_line(a, -b), a=a, b=b)


def _read_index(name: str, numbers: Numbers) -> Posed:
    gap = 5 * numbers[0]
    return _worded(name, index=100 - gap, gap=gap)


def _last_effect(name: str, numbers: Numbers) -> Posed:
    first, second, third = numbers[0], -numbers[1], numbers[2]
    total = first + second + third
    return _numeric(name, [-total, total, Fraction(0), 400 - total], effects=(first, second, third))


def _plot(forms: Sequence[Callable[[int], int]], noise: Sequence[int]) -> Callable[[Dice], Numbers]:
    """The first number says which form was drawn, and so which option is right."""

    def draw(dice: Dice) -> Numbers:
        which = dice.whole(0, len(forms) - 1)
        values = [forms[which](i) + dice.whole(-noise[which], noise[which]) for i in range(24)]
        return [Fraction(each) for each in (which, *values)]

    return draw


def _plotted(name: str, numbers: Numbers) -> Posed:
    worded, right = _worded(name), int(numbers[0])
    y = given(numbers[1:], "y", lambda i: Text("time.number", number=i))
    figure = Chart(y.label, [Curve(Text("chart.observed"), "observed", y.cells)])
    options = [worded.options[right], *worded.options[:right], *worded.options[right + 1 :]]
    return Posed(Prompt(worded.prompt.text, figure), options)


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
    "read_index": Item("models", _wholes((1, 7)), _read_index),
    "last_effect": Item("models", _wholes((5, 9), (1, 4), (1, 6)), _last_effect),
    "first_average": Item("methods", _wholes((12, 30), (1, 3)), _first_average),
    "count_of_averages": Item("methods", _wholes((10, 20), (1, 3)), _count_of_averages),
    "read_slope": Item("methods", _wholes((40, 90), (2, 6)), _read_slope),
    "use_equation": Item("coding", _wholes((10, 40), (2, 6), (5, 9)), _use_equation),
    "odd_code": Item("coding", _wholes((4, 7), (2, 3)), _odd_code),
    "even_code": Item("coding", _wholes((3, 7)), _even_code),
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
