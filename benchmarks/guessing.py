"""What habits of guessing earn on questions with four options. Chance is 25%.

    python benchmarks/guessing.py [--variants 300] [--only accuracy] [--best 3] [--marked answers]

A rule sees only what is printed, and shares no code with the product. Each feature of an option
gives four rules: take the option that comes first by it, second, third or last. Ties are split.

The best of some hundred rules beats 25% by luck alone. So each row also has a figure "on new
variants": the best rule on half of the variants is tried on the other half, both ways round.

With --marked, whole scripts go through the marker under that scheme, so follow-through counts. The
rules are then the four ranks and the four letters, and method marks add their totals to the parts.
"""

import argparse
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from pathlib import Path
from statistics import fmean, median
from typing import Any

from generator.drawing.variants import Dealer
from generator.exam.model import Exam
from generator.roster import Student
from generator.workers import Workers
from grader.marking.marker import Mark, Marker
from grader.reading.answers import Typed
from question_bank.exercise import Exercise
from question_bank.methods.concept_items import ITEMS
from templates.text.words import Words

LINE = ["intercept", "slope", "trend", "forecast"]
SEASONS = ["detrended", "seasonal", "adjusted", "forecast"]
TESTS = ["r", "r2", "s", "se_intercept", "se_slope", "t_intercept", "t_slope", "f"]
# Each question, with the parts to ask as multiple choice.
QUESTIONS: dict[str, tuple[dict[str, Any], list[str]]] = {
    "least_squares": ({}, ["t", "sum_y", "sum_ty", "sum_tt", *LINE]),
    "least_squares from_one": ({"coding": "from_one", "n": 8}, LINE),
    "least_squares friendly": ({"friendly": True}, LINE),
    "semi_averages": ({}, ["mean", *LINE]),
    "moving_average": ({}, ["total", "average"]),
    "moving_average quarters": ({"period": 4}, ["uncentred", "average"]),
    "seasonal": ({}, SEASONS),
    "seasonal multiplicative": ({"model": "multiplicative"}, SEASONS),
    "curve": ({}, ["c", "trend", "forecast"]),
    "curve exponential": ({"shape": "exponential"}, ["c", "trend", "forecast"]),
    "parabola": ({}, ["value", "intercept", "discriminant", "root", "vertex"]),
    "components": ({}, ["value", "stripped"]),
    "freehand": ({}, ["intercept", "slope", "forecast"]),
    "smoothing": ({}, ["fitted", "mse", "forecast"]),
    "accuracy": ({}, ["mae", "mse", "rmse", "mpe", "mape"]),
    "theil": ({}, ["sse", "variance", "adjusted_r2"]),
    "regression": ({}, ["intercept", "slope", *TESTS, "prediction", "lower", "upper"]),
}
UNPRINTED = ("components", "y")  # It is what that question asks for.
LANGUAGES = ("en", "fr", "ar", "fa")
ABSOLUTE = {
    "en": "all always any each every never no none not only sure",
    "fr": "aucune chacune chaque garantit jamais ne pas sans seulement toujours tous toute toutes",
    "ar": "أبدًا أي إلا بلا جميعها دائمًا فقط كل كلها لا ليس",
    "fa": "بدون حتماً فقط ندارد ندارند نیست هر هرگز همه همهٔ همیشه هیچ هیچ‌یک",
}
NUMBER = re.compile(r"[−-]?\d+(?:\.\d+)?")
PLACES = ("lowest", "second lowest", "second highest", "highest")


@dataclass
class Choice:
    """One field of one variant, as its student sees it."""

    variant: int
    right: int
    points: float = 1
    values: Sequence[float] = ()
    data: Sequence[float] = ()
    elsewhere: Sequence[float] = ()  # The options of the question's other fields.
    before: Sequence[float] = ()  # The options of the cells above and below.
    after: Sequence[float] = ()
    own_datum: float = 0  # The value of the series in this cell's row, or else the last.
    texts: Sequence[str] = ()
    ask: str = ""
    language: str = "en"
    earned: dict[str, float] = field(default_factory=dict)


def gap(x: float, values: Iterable[float]) -> float:
    return min((abs(x - value) for value in values), default=0)


def is_among(x: float, values: Iterable[float], within: float = 1e-6) -> bool:
    return any(abs(x - value) <= within for value in values)


def digits(x: float) -> str:
    return f"{abs(x):.6f}".rstrip("0")


def decimals(x: float) -> int:
    return len(digits(x).partition(".")[2])


def last_digit(x: float, c: Choice) -> int:
    return round(abs(x) * 10 ** max(map(decimals, c.values))) % 10


def digits_shared(x: float, rest: Sequence[float]) -> int:
    written = [f"{value:012.4f}" for value in (x, *rest)]
    return sum(a == b for other in written[1:] for a, b in zip(written[0], other, strict=True))


NUMBER_FEATURES: dict[str, Callable[[float, Sequence[float], Choice], float]] = {
    "value": lambda x, rest, c: x,
    "size": lambda x, rest, c: abs(x),
    "distance from the options' mean": lambda x, rest, c: abs(x - fmean(c.values)),
    "distance from the options' median": lambda x, rest, c: abs(x - median(c.values)),
    "distance from the next option": lambda x, rest, c: gap(x, rest),
    "midway between two": lambda x, rest, c: any(is_among(2 * x - y, rest) for y in rest),
    "options of its sign": lambda x, rest, c: sum((y < 0) == (x < 0) for y in rest),
    "its negative is there": lambda x, rest, c: is_among(-x, rest),
    "its double is there": lambda x, rest, c: is_among(2 * x, rest, 0.011),
    "its half is there": lambda x, rest, c: is_among(x / 2, rest, 0.006),
    "its tenfold is there": lambda x, rest, c: is_among(10 * x, rest, 0.051),
    "its square is there": lambda x, rest, c: is_among(x * x, rest, abs(x) / 100 + 0.005),
    "decimals": lambda x, rest, c: decimals(x),
    "figures": lambda x, rest, c: len(digits(x).replace(".", "").strip("0")),
    "whole": lambda x, rest, c: not decimals(x),
    "a square": lambda x, rest, c: not decimals(abs(x) ** 0.5),
    "a third": lambda x, rest, c: abs(3 * x - round(3 * x)) < 0.011,
    "last digit": lambda x, rest, c: last_digit(x, c),
    "ends in 0": lambda x, rest, c: last_digit(x, c) == 0,
    "ends in 0 or 5": lambda x, rest, c: last_digit(x, c) % 5 == 0,
    "odd": lambda x, rest, c: last_digit(x, c) % 2,
    "options of its parity": lambda x, rest, c: sum(
        (last_digit(x, c) - last_digit(y, c)) % 2 == 0 for y in rest
    ),
    "digits shared with the others": lambda x, rest, c: digits_shared(x, rest),
    "printed in the data": lambda x, rest, c: is_among(x, c.data),
    "an option of another field": lambda x, rest, c: is_among(x, c.elsewhere),
    "an option of the next cells": lambda x, rest, c: is_among(x, [*c.before, *c.after]),
    "distance from the cell above": lambda x, rest, c: gap(x, c.before),
    "distance from the cell below": lambda x, rest, c: gap(x, c.after),
    "distance from a line through the next cells": lambda x, rest, c: gap(
        x, [(a + b) / 2 for a in c.before for b in c.after]
    ),
    "distance from the data": lambda x, rest, c: gap(x, c.data),
    "distance from its own datum": lambda x, rest, c: abs(x - c.own_datum),
}


def words_of(text: str) -> list[str]:
    return re.findall(r"\d+|[^\s\d.,;:?!؟،’]+", text.casefold())


def shared(text: str, other: str, shortest: int = 1) -> int:
    return sum(len(word) >= shortest for word in {*words_of(text)} & {*words_of(other)})


TEXT_FEATURES: dict[str, Callable[[str, Sequence[str], Choice], float]] = {
    "length": lambda x, rest, c: len(x),
    "words": lambda x, rest, c: len(x.split()),
    "longest word": lambda x, rest, c: max(map(len, words_of(x))),
    "length of words": lambda x, rest, c: fmean(map(len, words_of(x))),
    "oddness of length": lambda x, rest, c: abs(len(x) - fmean(map(len, rest))),
    "words of the question": lambda x, rest, c: shared(x, c.ask),
    "long words of the question": lambda x, rest, c: shared(x, c.ask, 4),
    "words of the other options": lambda x, rest, c: sum(shared(x, y) for y in rest),
    "words of any other option": lambda x, rest, c: shared(x, " ".join(rest)),
    "likeness to the others": lambda x, rest, c: sum(likeness(x, y) for y in rest),
    "likeness to one other": lambda x, rest, c: max(likeness(x, y) for y in rest),
    "absolute words": lambda x, rest, c: shared(x, ABSOLUTE[c.language]) > 0,
    "commas": lambda x, rest, c: x.count(",") + x.count("،"),
    "alphabet": lambda x, rest, c: sum(y < x for y in rest),
}


def likeness(first: str, second: str) -> float:
    return SequenceMatcher(None, *sorted((first, second))).ratio()


def earnings(choice: Choice) -> dict[str, float]:
    """Each rule's chance of the right option."""
    scores: dict[str, list[float]] = {"letter": [0, 1, 2, 3]}
    sets: list[tuple[Sequence[Any], Mapping[str, Any]]]
    sets = [(choice.values, NUMBER_FEATURES), (choice.texts, TEXT_FEATURES)]
    for options, features in sets:
        split = [(x, [*options[:k], *options[k + 1 :]]) for k, x in enumerate(options)]
        for name, feature in features.items() if options else ():
            scores[name] = [round(feature(x, rest, choice), 7) for x, rest in split]
    earned = {}
    for name, each in scores.items():
        right = each[choice.right]
        for place, score in zip(PLACES, sorted(each), strict=True):
            earned[f"{name}: {place}"] = (score == right) / each.count(right)
    return earned


def rates(choices: Sequence[Choice]) -> dict[str, float]:
    """Best first. Where a rule does not apply, its user guesses."""
    gains: dict[str, float] = defaultdict(float)
    for choice in choices:
        choice.earned = choice.earned or earnings(choice)
        for rule, earned in choice.earned.items():
            gains[rule] += (earned - 0.25) * choice.points
    ranked = sorted(gains, key=gains.__getitem__, reverse=True)
    most = sum(choice.points for choice in choices)
    return {rule: 0.25 + gains[rule] / most for rule in ranked}


def on_new_variants(choices: Sequence[Choice]) -> float:
    even, odd = (rates([c for c in choices if c.variant % 2 == half]) for half in (0, 1))
    return (odd[next(iter(even))] + even[next(iter(odd))]) / 2


def exam_of(question: Mapping[str, Any], seed: int, scheme: str) -> Exam:
    return Exam.model_validate(
        {"question": [question], "seed": seed, "marking": {"scheme": scheme}}
    )


def deal(
    question: Mapping[str, Any], variants: int, seed: int, scheme: str = "answers"
) -> Iterator[Exercise]:
    """In classes of ten, because a class shares its direction and its story."""
    for first in range(0, variants, 10):
        exam = exam_of(question, 10_000 * seed + first, scheme)
        students = [Student(str(k), "") for k in range(min(10, variants - first))]
        dealer = Dealer(exam, Path("exam.toml"), [], lambda warning: None)
        for record in dealer.deal(students, False, Workers()):
            yield record.exercises(exam)[0]


def all_picked(name: str, scheme: str = "answers") -> dict[str, Any]:
    settings, parts = QUESTIONS[name]
    question = {"kind": name.split()[0], **settings}
    if scheme == "method":
        asked = exam_of(question, 0, scheme).question[0].asked
        parts = [*(each for each in asked if each.startswith("sum_") and each not in parts), *parts]
    return {**question, "ask": parts, "multiple_choice": parts}


def habits(exercise: Exercise) -> Iterator[tuple[str, dict[str, Typed]]]:
    """The script of each rank and of each letter."""
    options = {exercise.full_name(f): exercise.issued.options[f.name] for f in exercise.fields}
    for k, place in enumerate(PLACES):
        yield place, {n: Typed("ABCD"[x.index(sorted(x)[k])]) for n, x in options.items()}
        yield "ABCD"[k], dict.fromkeys(options, Typed("ABCD"[k]))


def marked(
    name: str, variants: int, scheme: str, seed: int = 1
) -> dict[str, dict[str, list[Mark]]]:
    """By part and then by habit. The part "" is the whole question."""
    question = all_picked(name, scheme)
    exam = exam_of(question, seed, scheme)
    marker = Marker(exam.marking, Words(exam.style))
    found: dict[str, dict[str, list[Mark]]] = defaultdict(lambda: defaultdict(list))
    for exercise in deal(question, variants, seed, scheme):
        for habit, script in habits(exercise):
            for mark in marker.mark([exercise], script):
                for part in ("", mark.field.split(".")[1]):
                    found[part][habit].append(mark)
    return found


def share(marks: Iterable[Mark]) -> float:
    points, most = zip(*((mark.points, mark.maximum) for mark in marks), strict=True)
    return float(sum(points) / sum(most))


def report_marked(name: str, variants: int, scheme: str) -> None:
    """The four ranks pick each option once, so their mean is 25% but for follow-through."""
    for part, by_habit in marked(name, variants, scheme).items():
        best = max(by_habit, key=lambda habit: share(by_habit[habit]))
        ranks = [mark for place in PLACES for mark in by_habit[place]]
        figures = f"{share(ranks):.1%} any rank; {share(by_habit[best]):.1%} {best}"
        print(f"{name + ' ' + part:<34} {figures}", flush=True)


def number_choices(name: str, variants: int, seed: int = 1) -> dict[str, list[Choice]]:
    """By part."""
    question = all_picked(name)
    found = defaultdict(list)
    for variant, exercise in enumerate(deal(question, variants, seed)):
        options = {k: list(map(float, each)) for k, each in exercise.issued.options.items()}
        printed = {k: each for k, each in exercise.issued.series.items() if (name, k) != UNPRINTED}
        data = [float(x) for series in printed.values() for x in series]
        y = [float(x) for x in printed.get("y", [0])]
        for asked in (each for each in exercise.fields if each.name in options):
            part, _, number = asked.name.partition(".")
            row = int(number) if number.isdigit() else 0
            choice = Choice(variant, "ABCD".index(asked.answer(exercise.key)), data=data)
            choice.values, choice.points = options[asked.name], float(exercise.points[asked])
            choice.elsewhere = [x for k, each in options.items() if k != asked.name for x in each]
            choice.before, choice.after = (options.get(f"{part}.{row + k}", []) for k in (-1, 1))
            choice.own_datum = y[row - 1 if part != "forecast" and row <= len(y) else -1]
            found[part].append(choice)
    return found


def numbers_in(text: str) -> list[float]:
    return [float(each.replace("−", "-")) for each in NUMBER.findall(text)]


def concept_choices(
    names: Sequence[str], language: str, variants: int, seed: int = 1
) -> dict[str, list[Choice]]:
    """By item."""
    question = {"kind": "concepts", "items": list(names)}
    words = Words(Exam.model_validate({"question": [question], "language": language}).style)
    found = defaultdict(list)
    for variant, exercise in enumerate(deal(question, variants, seed)):
        for name, asked in zip(exercise.issued.picks["item"], exercise.fields, strict=True):
            choice = Choice(variant, "ABCD".index(asked.answer(exercise.key)), language=language)
            choice.ask = words.plain(asked.prompt.text)
            choice.texts = [words.plain(text) for text in asked.options.values()]
            numbers = [numbers_in(text) for text in choice.texts]
            if all(len(each) == 1 for each in numbers):
                choice.values, choice.data = [x for (x,) in numbers], numbers_in(choice.ask)
                choice.own_datum = choice.data[0] if choice.data else 0
            found[name].append(choice)
    return found


def wording_rates(choices: Sequence[Choice]) -> dict[str, float]:
    """A fixed item's letter is drawn anew for each student, so one variant says nothing of it."""
    return {rule: rate for rule, rate in rates(choices).items() if not rule.startswith("letter")}


def report(name: str, choices: Sequence[Choice], best: int, is_fixed: bool = False) -> None:
    top = list((wording_rates if is_fixed else rates)(choices).items())[:best]
    fresh = "exact" if is_fixed else f"{on_new_variants(choices):.0%} on new variants"
    rules = "; ".join(f"{rate:.1%} {rule}" for rule, rate in top)
    print(f"{name:<34} n = {len(choices):<6} {fresh}. {rules}", flush=True)


def report_concepts(variants: int, best: int) -> None:
    drawn = [name for name, item in ITEMS.items() if item.draw]
    for name, choices in concept_choices(drawn, "en", variants).items():
        report(f"concepts {name}", choices, best)
    fixed = [name for name in ITEMS if name not in drawn]
    for language in LANGUAGES:
        choices = [each for (each,) in concept_choices(fixed, language, 1).values()]
        report(f"concepts, fixed items, {language}", choices, best, is_fixed=True)


def is_wanted(name: str, only: Sequence[str]) -> bool:
    """A full name stands for that question alone, and anything else for all that start so."""
    return any(name == each if each in QUESTIONS else name.startswith(each) for each in only)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--variants", type=int, default=300)
    parser.add_argument("--only", nargs="+", default=[""], help="the questions to try")
    parser.add_argument("--best", type=int, default=3, help="how many rules to print")
    parser.add_argument("--marked", choices=("answers", "method"), help="the scheme to mark by")
    args = parser.parse_args()
    everything = []
    for name in (name for name in QUESTIONS if is_wanted(name, args.only)):
        if args.marked:
            report_marked(name, args.variants, args.marked)
            continue
        parts = number_choices(name, args.variants)
        whole = [each for choices in parts.values() for each in choices]
        for part, choices in {"": whole, **parts}.items():
            report(f"{name} {part}", choices, args.best)
        everything += whole
    if everything:
        report("all numbers", everything, args.best)
    if "concepts".startswith(tuple(args.only)) and not args.marked:
        report_concepts(args.variants, args.best)


if __name__ == "__main__":
    main()
