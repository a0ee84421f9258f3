from collections import Counter

import pytest

from question_bank.methods.concept_items import ITEMS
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
