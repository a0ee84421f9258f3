import re
from xml.etree import ElementTree

import pytest

import trendsheet
from tests.lms_support import SALES, accepts, built, text_of, to_canvas


def text(item):
    return item.findtext("{*}presentation/{*}material/{*}mattext")


def right_options(item):
    right = {each.text for each in item.findall(".//{*}varequal")}
    labels = item.findall(".//{*}response_label")
    return [each.findtext(".//{*}mattext") for each in labels if each.get("ident") in right]


def test_an_item_asks_the_last_number_and_gives_only_full_credit(tmp_path):
    asked = {**SALES, "ask": ["slope", "equation", "forecast"], "forecast": [1]}
    exported, _, (group,) = to_canvas(built(tmp_path, asked))
    (item,) = group.findall("{*}item")
    assert item.findtext(".//{*}fieldentry") == "numerical_question"
    assert "Forecast 2022" in text(item) and "4 7 10 13 15 18 21" in text_of(text(item))
    # From the first trend value, 4.21, + 7 × 2.78. The marker gives 24 half the credit.
    typed = (23.67, 23.714286, 23.73, 23.66, 23.75, 24)
    assert [accepts(item, value) for value in typed] == [True] * 3 + [False] * 3
    assert "78/28" in text_of(item.findtext("{*}itemfeedback//{*}mattext"))
    assert (exported.left_out, exported.points) == (["q1.slope", "q1.equation"], {"q1": 3})
    assert any("no follow-through" in warning for warning in exported.warnings)


@pytest.mark.parametrize("language", ["en", "ar", "fa", "fr"])
def test_each_group_draws_one_variant_and_its_images_are_in_the_package(tmp_path, language):
    questions = {"kind": "least_squares"}, {"kind": "seasonal"}, {"kind": "concepts"}
    _, files, groups = to_canvas(built(tmp_path, *questions, variants=2, language=language))
    assert [group.findtext(".//{*}selection_number") for group in groups] == ["1"] * 3
    items = [item for group in groups for item in group.findall("{*}item")]
    assert len({item.get("ident") for item in items}) == 6
    manifest = ElementTree.fromstring(files["imsmanifest.xml"])
    listed = {file.get("href") for file in manifest.findall(".//{*}file")}
    assert listed == set(files) - {"imsmanifest.xml"}
    pages = "".join(each.text for item in items for each in item.findall(".//{*}mattext"))
    used = set(re.findall(r'src="%24IMS-CC-FILEBASE%24/([^"]+)"', pages))
    assert used and used == {name for name in files if name.startswith("images/")}
    assert "<svg" not in pages and "class=" not in pages


def test_multiple_choice_carries_every_part_as_a_menu(tmp_path):
    parts = ["intercept", "slope"]
    asked = {**SALES, "ask": [*parts, "direction"], "multiple_choice": parts}
    exported, _, (group,) = to_canvas(built(tmp_path, asked))
    item = group.find("{*}item")
    first, second, direction = right_options(item)
    page = text_of(text(item))
    assert re.search(rf"{first}\W+12\.57", page) and re.search(rf"{second}\W+2\.79", page)
    assert direction == "rising" and not exported.left_out
    menus = [menu.get("ident") for menu in item.findall(".//{*}response_lid")]
    assert menus == [f"response_{name}" for name in re.findall(r"\[(\w+)\]", page)]


def test_a_question_that_canvas_would_throw_away_is_reported(tmp_path):
    own = [{"ask": f"{k} {'word ' * 150}", "answer": "yes", "wrong": ["no"]} for k in range(20)]
    exported, _, groups = to_canvas(built(tmp_path, SALES, {"kind": "concepts", "own": own}))
    assert len(groups) == 1 and "q2.item" in exported.left_out
    assert any("longer than Canvas allows" in warning for warning in exported.warnings)


def test_the_same_assignment_gives_the_same_file(tmp_path):
    folder = built(tmp_path, {"kind": "smoothing"}, variants=21)
    files = [trendsheet.export(folder, tmp_path / f"{n}.zip", to="canvas", jobs=n) for n in (1, 2)]
    assert files[0].file.read_bytes() == files[1].file.read_bytes()
