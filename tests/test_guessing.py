"""No habit of guessing pays. benchmarks/guessing.py tries the same rules on more variants."""

import math
from functools import cache

import pytest

from benchmarks.guessing import LANGUAGES, concept_choices, number_choices, rates, wording_rates
from question_bank.methods.concept_items import ITEMS
from tests.support import Sheet

LIMIT = 0.30
DRAWN = [name for name, item in ITEMS.items() if item.draw]
KINDS = ["accuracy", "least_squares from_one", "smoothing"]


def assert_no_rule_pays(choices, draws):
    """The best of many rules is lucky, so three standard errors are allowed on top."""
    rule, earned = next(iter(rates(choices).items()))
    assert earned <= LIMIT + 3 * math.sqrt(0.25 * 0.75 / draws), rule


@cache
def numbers(kind):
    return number_choices(kind, 60)


@pytest.mark.parametrize("kind", KINDS)
def test_no_rule_pays_in_any_part(kind):
    for choices in numbers(kind).values():
        assert_no_rule_pays(choices, 60)


def test_no_rule_pays_over_all_parts():
    choices = [each for kind in KINDS for part in numbers(kind).values() for each in part]
    assert max(rates(choices).values()) <= LIMIT


def test_no_rule_pays_in_a_drawn_item():
    items = concept_choices([name for name in DRAWN if "plot" not in name], "en", 100)
    for choices in items.values():
        assert_no_rule_pays(choices, 100)
    assert max(rates([each for item in items.values() for each in item]).values()) <= LIMIT


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_rule_pays_on_the_wording(language):
    items = concept_choices([name for name in ITEMS if name not in DRAWN], language, 1)
    rule, earned = next(iter(wording_rates([each for (each,) in items.values()]).items()))
    assert earned <= LIMIT, rule


def picked(question, parts, **settings):
    return Sheet({**question, "ask": parts, "multiple_choice": parts}, **settings)


@pytest.mark.parametrize("marking", [{}, {"decimals": 1}, {"decimals": 4}, {"tolerance": 0.05}])
@pytest.mark.parametrize(
    ("question", "parts"),
    [
        ({"kind": "least_squares", "coding": "any"}, ["intercept", "slope", "forecast"]),
        ({"kind": "parabola"}, ["intercept", "discriminant", "root"]),
        ({"kind": "accuracy", "models": 1}, ["mae", "mse", "mape"]),
        ({"kind": "regression"}, ["r2", "se_slope", "f"]),
    ],
)
def test_one_option_earns_marks_and_all_are_possible(question, parts, marking):
    for seed in range(2):
        sheet = picked(question, parts, seed=seed, marking=marking)
        for name, options in sheet.issued.options.items():
            verdicts = [sheet.verdicts({name: letter})[name] for letter in "ABCD"]
            assert verdicts.count("correct") == 1 and "imprecise" not in verdicts
            assert len(set(options)) == 4
            assert min(options) >= 0 or question["kind"] not in ("accuracy", "regression")
            assert max(options) <= 1 or name != "r2"


@pytest.mark.parametrize("seed", range(8))
def test_every_option_of_a_trend_lies_on_a_line_and_equal_answers_share_theirs(seed):
    sheet = picked({"kind": "least_squares", "n": 7}, ["intercept", "trend"], seed=seed)
    options = {name: set(values) for name, values in sheet.issued.options.items()}
    assert options["intercept"] == options["trend.4"]
    midway = {(a + b) / 2 for a in options["trend.1"] for b in options["trend.3"]}
    assert len(midway & options["trend.2"]) >= 3  # The fourth may be a named mistake.


@pytest.mark.parametrize("seed", range(4))
def test_equal_answers_share_their_options_although_their_windows_differ(seed):
    sheet = picked({"kind": "curve", "shape": "exponential", "n": 7}, ["c", "trend"], seed=seed)
    assert set(sheet.issued.options["c.0"]) == set(sheet.issued.options["trend.4"])
