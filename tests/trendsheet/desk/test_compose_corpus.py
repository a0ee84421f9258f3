"""Every example, recipe and exercise, against the forms."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path

import pytest

from generator.exam.file import read_exam
from tests.compose_support import Forms

ROOT = Path(__file__).parents[3]
FILES = [*ROOT.glob("examples/*.toml"), *ROOT.glob("tests/exercises/*.toml")]
RECIPES = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/recipes.md").read_text("utf-8"), re.DOTALL)
OWN = re.findall(
    r"```toml\n(.*?)```", (ROOT / "docs/own-questions.md").read_text("utf-8"), re.DOTALL
)
EXAMS = {path.stem: path.read_text("utf-8") for path in sorted(FILES)}
EXAMS |= {f"recipe-{number}": text for number, text in enumerate([*RECIPES, *OWN], 1)}
BY_PART = ("ask", "points", "multiple_choice", "wording", "decimals")


@pytest.mark.parametrize("name", EXAMS)
def test_it_opens_survives_a_save_and_can_be_made_through_the_forms(seat, tmp_path_factory, name):
    text = EXAMS[name]
    wanted = tomllib.loads(text, parse_float=Decimal)
    forms = Forms(seat, text)
    has_settings = name in (path.stem for path in ROOT.glob("examples/*.toml"))
    for section in (each for each in forms.sections if has_settings or "question" in each):
        forms.open(section)
        assert forms.problems == []
        # Sending the ticks of parts that the file leaves to the kind would list them.
        for field in (each for each in forms.names if _is_set(wanted, each) or "ask" not in each):
            if has_settings or _is_set(wanted, field):
                forms.type(field)
    assert forms.text == text

    original = tmp_path_factory.mktemp("original") / "exam.toml"
    forms.file.rename(original)
    assert _settings(_made(seat, wanted).file) == _settings(original)


def _is_set(table, name):
    for key in name.split("."):
        table = table[int(key)] if key.isdigit() else table.get(key, {})
    return table != {}


def _settings(file):
    exam = read_exam(file, lambda warning: None)
    each = {
        name: {**question.model_dump(), "ask": set(question.ask)}
        for name, question in exam.alternatives.items()
    }
    return exam.model_dump(exclude={"question"}), each


def _made(seat, exam):
    """As an instructor would: with buttons and boxes that the page has, and no TOML."""
    kinds = [[{**q, **each}["kind"] for each in q.get("pool", [{}])] for q in exam["question"]]
    seat.post("compose/start", kind=kinds[0][0])
    forms = Forms(seat, section="marking")
    _fill(forms, "marking.", {"scheme": "", **exam.get("marking", {})})
    # The desk starts an exam scannable.
    _fill(forms.open("print_room"), "", {"scannable": False})
    forms.open("heading")
    for key in (key for key in exam if key not in ("question", "marking")):
        if key not in forms.names:
            forms.open("print_room" if forms.section == "heading" else "heading")
        _fill(forms, "", {key: exam[key]})
    if "seed" not in exam:
        forms.send("set", "seed", "")
    for index, (table, (first, *others)) in enumerate(zip(exam["question"], kinds, strict=True)):
        place = f"question.{index}"
        forms.add(first) if index else forms.open(place)
        for kind in others:
            forms.add(kind, into=place)
        shared = {key: each for key, each in table.items() if key != "pool"}
        _question(forms.open(place), {"points": "", **shared} if others else shared)
        for k, alternative in enumerate(table.get("pool", ())):
            _question(forms.open(f"{place}.pool.{k}"), alternative)
    return forms


def _question(forms, table):
    place = forms.section
    while forms.find(f"//*[@data-item='{place}.step.0']"):
        forms.click("remove", f"{place}.step.0")
    for source in ("data", "series"):
        if source in table and f"{place}.{source}" not in forms.names:
            forms.click("source", place, source)
    is_pool = not forms.find("//*[@data-part]")
    plain = {k: v for k, v in table.items() if k != "kind" and (is_pool or k not in BY_PART)}
    _fill(forms, f"{place}.", {"task": "", **plain})
    for key in (key for key in BY_PART if key in table and not is_pool):
        _by_part(forms.open(), f"{place}.{key}", table[key])


def _by_part(forms, name, value):
    if name.endswith(".ask"):
        parts = [each.partition(".") for each in value]
        forms.tick(name, [part for part, _, _ in parts])
        for part in {part for part, _, cell in parts if cell}:
            cells = ", ".join(cell for own, _, cell in parts if own == part)
            _beside(forms.open(), name, {part: cells})
    elif isinstance(value, list):
        forms.tick(name, value)
    else:
        _beside(forms, name, value if isinstance(value, dict) else {"others": value})


def _beside(forms, name, by_part):
    texts = forms.texts(name)
    for part, each in by_part.items():
        texts[texts.index(part) + 1] = str(each)
    forms.type(name, *texts)


def _fill(forms, start, table):
    for key, value in table.items():
        name = start + key
        if key in ("step", "mistake", "own", "models") and isinstance(value, list):
            for index, item in enumerate(value):
                forms.click("add", name)
                (_model if key == "models" else _fill)(forms, f"{name}.{index}.", item)
        elif key == "sums":
            _fill(forms, f"{name}.", value)
        elif isinstance(value, list) and forms.boxes(name)[0].get("type") == "checkbox":
            forms.tick(name, value)
        else:
            forms.type(name, *_typed(key, value, len(forms.boxes(name))))


def _model(forms, start, model):
    name = start.removesuffix(".")
    if isinstance(model, dict):
        forms.type(name, f"method:{model['method']}").open()
        _fill(forms, f"{name}.", {key: each for key, each in model.items() if key != "method"})
    elif isinstance(model, list):
        forms.type(name, "values").open().type(name, "values", " ".join(map(str, model)))
    else:
        forms.type(name, f"id:{model}")


def _typed(key, value, boxes):
    if key == "given":
        rows = (
            (name, each if isinstance(each, dict) else {"from": each})
            for name, each in value.items()
        )
        ends = ("from", "to", "step")
        return [
            t for name, row in rows for t in (name, *(_plain(row.get(end, "")) for end in ends))
        ]
    if isinstance(value, dict):
        return [str(each) for pair in value.items() for each in pair]
    if not isinstance(value, list):
        return [str(value).lower() if isinstance(value, bool) else str(value)]
    if boxes == 2:
        return list(map(str, value))
    if key in ("wrong", "also") or isinstance(value[0], list):
        return ["\n".join(map(_plain, value))]
    return [", ".join(map(str, value))]


def _plain(value):
    return " ".join(map(str, value)) if isinstance(value, list) else str(value)
