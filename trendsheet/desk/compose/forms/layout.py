"""Which fields come first, and under which heading the others are folded away.

A key that is listed nowhere comes first, so a new kind's options are never hidden.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from question_bank.series import DRAWING_KEYS, TIMING_KEYS


class Fold(NamedTuple):
    name: str
    keys: Sequence[str]


def _fold(name: str, keys: str) -> Fold:
    return Fold(name, keys.split())


PRINT_ROOM = _fold(
    "", "logo paper scannable formula_sheet two_sided fillable field_names working_space templates"
).keys
EXAM_FIRST = ("title", "course", "language", "textbook", "institution", "date", "duration")
PARTS = ("ask", "points", "multiple_choice")
SOURCES = ("series", "data", "column", "n")

OF_QUESTION = (
    _fold(
        "method",
        "origin t_in estimate by compare_on errors_from mse_divisor threshold divisor "
        "initial_single initial_double initial_level initial_growth initial_seasonal "
        "initial_period initial_forecast initial_mean seasonal_update through trailing median "
        "weights weights_from feed_back trend_from season_average index_years base on_time "
        "confidence parameters other_sse sst_divisor square factor t_at_origin t_step at target "
        "t_unit figures shift sums trend irregular items x",
    ),
    Fold("time", TIMING_KEYS),
    Fold("drawing", (*DRAWING_KEYS[1:], "friendly")),
    _fold("words", "story unit task notes wording"),
    _fold("shape", "decimals table show hide"),
    _fold("steps", "given step"),
    _fold("identity", "id kind"),
)
# For these kinds, the keys that come first although others fold them away.
FIRST: Mapping[str, Sequence[str]] = {
    "own": ("task", "given", "step"),
    "shift_trend": ("intercept", "slope", "origin"),
    "given_model": ("intercept", "slope"),
    "parabola": ("coefficients", "x"),
    "concepts": ("count", "open", "topics"),
}
FOLDS: Mapping[str, Sequence[Fold]] = {
    "exam": (
        _fold("style", "second_language letters irregular digits decimal_mark calendar"),
        _fold("drawing", "friendly seed"),
        _fold("more", "working_space templates"),
    ),
    "marking": (
        _fold(
            "credits",
            "correct follow_through imprecise wrong blank unreadable wrong_choice tolerance "
            "mistakes",
        ),
        _fold("exceptions", "drop give bonus"),
    ),
    "hand_in": (_fold("more", "dates"),),
    "step": (
        _fold("column", "first range rows"),
        _fold("choice", "smallest largest"),
        _fold("by_hand", "answer plot before"),
        _fold("mistakes", "mistake"),
        _fold("more", "symbol decimals also"),
    ),
    "mistake": (_fold("more", "first code"),),
}
ORDER: Mapping[str, Sequence[str]] = {
    "exam": (*EXAM_FIRST, "instructions", *PRINT_ROOM),
    "step": ("name", "points", "ask", "formula", "each"),
    "marking": ("scheme", "decimals", "out_of", "round_to"),
}


def arranged(keys: Sequence[str], folds: Sequence[Fold], first: Sequence[str]) -> list[Fold]:
    """The unfolded keys, under no name, and then each fold that has any."""
    kept = [Fold(name, [k for k in own if k in keys and k not in first]) for name, own in folds]
    folded = {key for fold in kept for key in fold.keys}
    shown = [key for key in dict.fromkeys((*first, *keys)) if key in keys and key not in folded]
    return [Fold("", shown), *(fold for fold in kept if fold.keys)]
