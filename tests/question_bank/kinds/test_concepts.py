import hashlib
import re
from collections import Counter

import pytest

from question_bank.exercise import Exercise
from question_bank.methods.concept_items import ITEMS, pose
from question_bank.sheet_data import SheetData
from templates.text.words import Words
from tests.support import Sheet


def options_of(sheet, name="item.1"):
    return {key: sheet.words.plain(text) for key, text in sheet.fields[name][1].options.items()}


def test_the_bank_has_enough_items_and_none_repeats_an_option():
    assert len(ITEMS) >= 40
    for seed in range(40):
        sheet = Sheet({"kind": "concepts", "count": len(ITEMS)}, seed=seed)
        assert all(len(set(options_of(sheet, name).values())) == 4 for name in sheet.fields)


def test_a_class_shares_its_items_in_different_orders():
    question = {"kind": "concepts", "count": 6}
    picks = [Sheet(question, student=str(k)).issued.picks["item"] for k in range(5)]
    assert len({frozenset(each) for each in picks}) == 1
    assert len(set(picks)) > 1


def test_the_right_option_moves_and_stays_right():
    letters = Counter()
    for student in range(40):
        sheet = Sheet({"kind": "concepts", "items": ["unpredictable"]}, student=str(student))
        letters[letter := sheet.key()["item.1"]] += 1
        assert options_of(sheet)[letter] == "Irregular"
    assert set(letters) == set("ABCD")


@pytest.mark.parametrize("seed", range(5))
def test_an_item_from_data(seed):
    sheet = Sheet({"kind": "concepts", "items": ["first_average"]}, seed=seed)
    asked = sheet.words.plain(sheet.fields["item.1"][1].prompt.text)
    values = [int(word.strip(",;.")) for word in asked.split() if word[0].isdigit()]
    assert float(options_of(sheet)[sheet.key()["item.1"]]) == sum(values[:3]) / 3


def test_an_option_by_letter_or_words():
    sheet = Sheet({"kind": "concepts", "items": ["unpredictable"]})
    right = sheet.key()["item.1"]
    for typed in (right.lower(), f"({right})", "irregular", f"{right}) Irregular"):
        assert sheet.verdicts({"item.1": typed}) == {"item.1": "correct"}
    for typed in (f"{right}) Trend", "A, B", "G"):
        assert sheet.verdicts({"item.1": typed}) == {"item.1": "unreadable"}


def test_an_open_question_waits_for_the_instructor():
    sheet = Sheet({"kind": "concepts", "own": [{"ask": "Why?", "answer": "Because."}]})
    mark = sheet.mark({"open.1": "It is so. " * 200})["open.1"]
    assert (mark.verdict, mark.points, mark.maximum) == ("manual", 0, 1)


def test_no_drawn_item_gives_away_an_open_answer():
    question = {"kind": "concepts", "topics": ["methods"], "count": 14}
    picks = Sheet(question | {"items": ["average_weaknesses"]}).issued.picks
    assert "ends_lost" not in picks["item"]


# Drawn and printed by release 0.1.0: an item, its numbers, its order, its options and its key.
RELEASED = [
    ("last_effect", "8 4 4", "0132", ["−8", "8", "392", "0"], "A"),
    ("use_equation", "17 4 7", "1302", ["25", "49", "53", "45"], "C"),
    (
        "read_index",
        "5",
        "2013",
        [
            "75% below the trend",
            "25% below the trend",
            "25% above the trend",
            "75% above the trend",
        ],
        "B",
    ),
    (
        "read_slope",
        "56 5",
        "1203",
        ["It rises by 5", "It falls by 5%", "It falls by 5", "It rises by 56"],
        "C",
    ),
    ("count_of_averages", "20 3", "1023", ["13", "14", "20", "19"], "B"),
    ("odd_code", "6 2", "3120", ["5", "−1", "−4", "−2"], "D"),
    ("even_code", "7", "3021", ["13", "15", "8", "14"], "B"),
    ("first_average", "26 1", "0213", ["26", "78", "28", "29"], "A"),
]
# Digests of the options of all its fixed items, in their places.
RELEASED_WORDS = {
    "en": "26d0d75ef86fbbe5",
    "fr": "cce7559e2e950a42",
    "ar": "71719bf143443152",
    "fa": "44ad066322239d8c",
}


def as_released(name, numbers, order):
    sheet = Sheet({"kind": "concepts", "items": [name]})
    picks = {"open": [], "item": [name], f"item.{name}": list(order)}
    issued = SheetData.model_validate({"series": {name: numbers.split()}, "picks": picks})
    sheet.exercises = [exercise := Exercise(sheet.exercise.question, issued, sheet.exercise.rule)]
    sheet.fields = {field.name: (exercise, field) for field in exercise.fields}
    return sheet


@pytest.mark.parametrize(("name", "numbers", "order", "options", "key"), RELEASED)
def test_a_released_draw_is_shown_and_marked_as_printed(name, numbers, order, options, key):
    sheet = as_released(name, numbers, order)
    assert list(options_of(sheet).values()) == options
    for letter, words in zip("ABCD", options, strict=True):
        due = {"item.1": "correct" if letter == key else "wrong"}
        assert sheet.verdicts({"item.1": letter}) == sheet.verdicts({"item.1": words}) == due


@pytest.mark.parametrize("language", RELEASED_WORDS)
def test_released_options_keep_their_words_because_students_may_type_them(language):
    words = Words(Sheet({"kind": "concepts"}, language=language).words.style.for_files)
    posed = [pose(name, (), True) for name in sorted(ITEMS) if not ITEMS[name].draw]
    shown = (words.html(option).striptags() for each in posed for option in each.options)
    text = "\n".join(shown).replace("\N{LEFT-TO-RIGHT MARK}", "")
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == RELEASED_WORDS[language]


SOLVERS = {
    "count_of_averages": lambda n, window: len(range(window, n + 1)),
    "odd_code": lambda n, step, total, year: range(-(n // 2), n)[year - 1],
    "even_code": lambda n, *codes_and_year: range(1 - n, n, 2)[codes_and_year[-1] - 1],
    "use_equation": lambda a, b, first, last: a + b * (last + 2),
    "last_effect": lambda *effects: -sum(effects),
}


def wholes_in(text):
    return [int(each) for each in re.findall(r"-?\d+", text.replace("−", "-"))]


@pytest.mark.parametrize("seed", range(12))
def test_the_key_of_a_drawn_item_follows_from_its_words(seed):
    sheet = Sheet({"kind": "concepts", "items": [*SOLVERS, "read_index", "read_slope"]}, seed=seed)
    for name, field in zip(sheet.issued.picks["item"], sheet.fields, strict=True):
        asked = sheet.words.plain(sheet.fields[field][1].prompt.text)
        right = options_of(sheet, field)[sheet.key()[field]]
        if name == "read_index":
            assert wholes_in(asked) == [100 + wholes_in(right)[0] * (1 if "above" in right else -1)]
        elif name == "read_slope":
            sign, size = re.search(r"(−?)(\d+)t", re.sub(r"\s", "", asked)).groups()
            assert right == f"It {'falls' if sign else 'rises'} by {size}"
        else:
            assert wholes_in(right) == [SOLVERS[name](*wholes_in(asked))]
