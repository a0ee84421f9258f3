"""The reader, on the made-up hand. benchmarks/handwriting.py measures it on real ones."""

import subprocess
import sys
from collections.abc import Callable
from itertools import product
from pathlib import Path

import cv2
import numpy as np
import pytest

from examples.paper.hand import (
    ARABIC_INDIC,
    PERSIAN,
    STRIKES,
    Ink,
    PenHand,
    Rng,
    Shapes,
    beside,
    overlaid,
    put,
    struck,
    tick,
)
from generator.errors import InputError
from grader.paper import extra
from grader.paper.boxes import BoxPicture, Seen
from grader.paper.handwriting import recogniser
from grader.paper.handwriting.reader import Reader
from tests.paper.hands import MARGIN, DigitHand, NumberHand, in_box, scanned

PEN = PenHand()
NOTHING = np.full((1, 1), 255, np.uint8)
NUMBERS = ("0", "1", "7", "-3", "48", "12.5", "-0.36", "905.27", "2026", "-18.4", "6.083", "111")
Read = Callable[[Ink], Seen]


@pytest.fixture(scope="module")
def reader() -> Reader:
    return Reader()


@pytest.fixture(scope="module")
def strict() -> Reader:
    return Reader(expects_eastern=True)


@pytest.fixture
def rng() -> Rng:
    return np.random.default_rng(15)


@pytest.fixture
def read(reader: Reader, rng: Rng) -> Read:
    return lambda ink: reader.read_number(scanned(in_box(ink, rng), rng))


def paler(ink: Ink, strength: float) -> Ink:
    return (255 - (255 - ink) * strength).astype(np.uint8)


def at(ink: Ink, left: int, top: int) -> BoxPicture:
    """Counted from the frame's corner, in a box that is 240 by 72."""
    paper = np.full((72 + 2 * MARGIN, 240 + 2 * MARGIN), 255, np.uint8)
    put(paper, ink, MARGIN + left, MARGIN + top)
    return BoxPicture(paper)


def options(rng: Rng, *inks: Ink) -> list[BoxPicture]:
    return [scanned(in_box(ink, rng, 4, 4), rng) for ink in inks]


@pytest.mark.parametrize("strength", [1.0, 0.35])
def test_numbers_in_ink_and_in_pencil_are_read(reader: Reader, rng: Rng, strength: float) -> None:
    boxes = [scanned(in_box(PEN.write(text, rng), rng), rng, strength) for text in NUMBERS]
    seen = [reader.read_number(box) for box in boxes]
    assert tuple(each.text for each in seen) == NUMBERS
    assert sum(each.is_confident for each in seen) >= len(NUMBERS) - 2


def test_a_comma_is_a_point_unless_it_may_group_thousands(read: Read, rng: Rng) -> None:
    assert read(PEN.write("23,75", rng)) == Seen("number", "23.75", True)
    assert read(PEN.write("2,375", rng)).text == "2,375"


@pytest.mark.parametrize("strength", [0.15, 0.25, 0.4, 0.6])
def test_a_faint_sign_or_point_is_read_or_doubted(read: Read, rng: Rng, strength: float) -> None:
    signed = read(beside(paler(PEN.write("-", rng), strength), PEN.write("35", rng), 1))
    assert signed.text == "-35" or not signed.is_confident
    hand = PenHand(height_mm=(5, 5))
    whole = hand.write("35", rng)
    ink = beside(whole, hand.write("82", rng), 1.2)
    put(ink, paler(hand.write(".", rng), strength), whole.shape[1] + 1, len(ink) - 10)
    pointed = read(ink)
    assert pointed.text == "35.82" or not pointed.is_confident


def test_a_sign_that_touches_its_digit_is_not_lost(read: Read, rng: Rng) -> None:
    for text in ("6", "03", "52", "8.5", "3"):
        seen = read(beside(PEN.write("-", rng), PEN.write(text, rng), -0.7))
        assert seen.text.startswith("-") or not seen.is_confident


def test_a_sign_ahead_of_the_frame_is_shown_but_doubted(reader: Reader, rng: Rng) -> None:
    ink = beside(PenHand(height_mm=(3, 3)).write("-", rng), PEN.write("25", rng), 1)
    assert reader.read_number(at(ink, -17, 15)) == Seen("number", "-25")


def test_writing_may_cross_the_frame_but_not_leave_the_picture(reader: Reader, rng: Rng) -> None:
    ink = PEN.write("26.38", rng)
    assert reader.read_number(at(ink, 30, -10)) == Seen("number", "26.38", True)
    for past in range(MARGIN + 6, 70, 8):
        assert not reader.read_number(at(ink, 240 + past - ink.shape[1], 15)).is_confident


def test_a_neighbours_ink_in_the_margin_is_left_out(reader: Reader, rng: Rng) -> None:
    neighbour = PEN.write("88", rng)
    picture = at(neighbour, 245, 15)
    put(picture.ink, neighbour, 90, 12 - len(neighbour))
    assert reader.read_number(picture).kind == "blank"
    put(picture.ink, PEN.write("5.2", rng), 60, 35)
    assert reader.read_number(picture) == Seen("number", "5.2", True)


@pytest.mark.parametrize(
    "text", ["12 35", "2 6", "3/8", "25/32", "1.2.3", "x=5", "5-3", "05", "5."]
)
def test_what_is_not_one_number_goes_to_a_person(read: Read, rng: Rng, text: str) -> None:
    for seen in (read(PEN.write(text, rng)) for _ in range(3)):
        assert seen.kind != "blank"
        assert not seen.is_confident


@pytest.mark.parametrize("way", STRIKES)
def test_a_struck_answer_goes_to_a_person(read: Read, rng: Rng, way: str) -> None:
    for text in ("2", "8", "36", "12.5", "-905.27"):
        ink = struck(PEN.write(text, rng), rng, way)
        assert not read(ink).is_confident
        assert not read(beside(ink, PEN.write("53", rng), 2)).is_confident


def test_a_strike_is_named_and_pencil_through_ink_is_noticed(read: Read, rng: Rng) -> None:
    ink = PEN.write("205.8", rng)
    assert read(struck(ink, rng, "line")).kind == "struck"
    pencil = paler(struck(np.full_like(ink, 255), rng, "line"), 0.3)
    assert not read(overlaid(ink, pencil)).is_confident


def test_dust_and_show_through_leave_a_box_blank(reader: Reader, rng: Rng) -> None:
    picture = in_box(NOTHING, rng)
    picture.ink[[30, 60, 75], [50, 140, 200]] = 90
    assert reader.read_number(scanned(picture, rng)) == Seen("blank", "", True)
    back = cv2.GaussianBlur(paler(PEN.write("28.5", rng)[:, ::-1], 0.08), (0, 0), 1.3)
    assert reader.read_number(scanned(in_box(back, rng), rng)).kind == "blank"


@pytest.mark.parametrize("strength", [1.0, 0.35])
def test_the_least_ink_is_not_blank(reader: Reader, rng: Rng, strength: float) -> None:
    for text in "1-0":
        picture = scanned(in_box(PenHand(ARABIC_INDIC).write(text, rng), rng), rng, strength)
        assert reader.read_number(picture).kind != "blank"
        assert reader.read_writing(picture).kind == "other"


def test_a_box_of_black_or_of_noise_goes_to_a_person(reader: Reader, rng: Rng) -> None:
    for ink in (np.zeros((112, 280), np.uint8), rng.integers(256, size=(112, 280), dtype=np.uint8)):
        picture = BoxPicture(ink)
        for seen in (reader.read_number(picture), reader.read_ticks([picture])):
            assert seen.kind != "blank"
            assert not seen.is_confident


@pytest.mark.parametrize("shapes", [ARABIC_INDIC, PERSIAN], ids=["ar", "fa"])
def test_eastern_digits_are_not_taken_for_western(strict: Reader, rng: Rng, shapes: Shapes) -> None:
    texts = (*"0123456789", "15", "65", "109", "16.5", "-9.6", "278.43")
    inks = [PenHand(shapes).write(text, rng) for text in texts]
    seen = [strict.read_number(scanned(in_box(ink, rng), rng)) for ink in inks]
    assert not any(each.is_confident or each.kind == "blank" for each in seen)
    assert Seen("eastern") in seen


def test_western_digits_pass_where_eastern_are_expected(strict: Reader, rng: Rng) -> None:
    for text in ("38", "12.5", "-0.36", "2026"):
        picture = scanned(in_box(PEN.write(text, rng), rng), rng)
        assert strict.read_number(picture) == Seen("number", text, True)


def test_writing_is_read_but_never_trusted(reader: Reader, rng: Rng) -> None:
    seen = reader.read_writing(in_box(PEN.write("y=25+3x", rng), rng, 70, 10))
    assert "25+3" in seen.text
    assert (seen.kind, seen.is_confident) == ("other", False)
    assert reader.read_writing(scanned(in_box(NOTHING, rng, 170, 40), rng)).kind == "blank"


@pytest.mark.parametrize("way", ["tick", "cross"])
def test_one_clean_mark_chooses_its_option(reader: Reader, rng: Rng, way: str) -> None:
    seen = [reader.read_ticks(options(rng, NOTHING, tick(rng, way), NOTHING)) for _ in range(20)]
    assert {each.text for each in seen} == {"2"}
    assert sum(each == Seen("tick", "2", True) for each in seen) >= 16


def test_any_other_marks_on_options_go_to_a_person(reader: Reader, rng: Rng) -> None:
    assert reader.read_ticks(options(rng, NOTHING, NOTHING)) == Seen("blank", "", True)
    assert reader.read_ticks(options(rng, tick(rng), tick(rng))) == Seen("other")
    assert reader.read_ticks(options(rng, tick(rng, "blacked"), tick(rng))) == Seen("tick", "2")
    scribbled = struck(tick(rng), rng, "scribble")
    for ink in (tick(rng, "blacked"), scribbled, PEN.write(".", rng), PEN.write("0", rng)):
        assert reader.read_ticks(options(rng, ink, NOTHING)) == Seen("other", "1")


def test_a_mark_that_is_crossed_out_goes_to_a_person(reader: Reader, rng: Rng) -> None:
    inks = [overlaid(tick(rng), tick(rng, "cross")) for _ in range(20)]
    for way, strike in product(("tick", "cross"), ("cross", "diagonal")):
        inks += [struck(tick(rng, way), rng, strike) for _ in range(20)]
    assert sum(reader.read_ticks(options(rng, ink, NOTHING)).is_confident for ink in inks) <= 1


def test_the_name_tells_readers_apart(reader: Reader, strict: Reader) -> None:
    assert Reader(recogniser.own_model()).name == reader.name != strict.name


def test_an_unusable_model_is_refused(tmp_path: Path) -> None:
    (tmp_path / "text.onnx").write_text("not a model")
    classifier = next(recogniser.own_model().parent.glob("*cls*.onnx"))
    for file in (tmp_path / "missing.onnx", tmp_path / "text.onnx", tmp_path, classifier):
        with pytest.raises(InputError, match="cannot read handwriting") as raised:
            Reader(file)
        assert raised.value.file == str(file)


def test_without_the_extra_the_message_names_the_command(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    with pytest.raises(InputError, match=r"pile\.pdf: .*trendsheet\[scan\].*pip install"):
        extra.require_scanning("pile.pdf")


def test_importing_the_reader_loads_nothing_of_the_extra() -> None:
    code = "import sys, grader.paper.handwriting.reader; print(*sys.modules)"
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).split()
    assert not set(extra.MODULES) & set(loaded)


def test_hands_write_from_folders_of_pictures(read: Read, rng: Rng, tmp_path: Path) -> None:
    for digit in "0123456789":
        (tmp_path / digit).mkdir()
        cv2.imwrite(str(tmp_path / digit / "a.png"), PEN.write(digit, rng))
    cv2.imwrite(str(tmp_path / "-6.25_a.png"), PEN.write("-6.25", rng))
    assert read(DigitHand(tmp_path).write("-308.5", rng)).text == "-308.5"
    hand = NumberHand(tmp_path)
    assert [read(hand.write(text, rng)).text for text in hand.texts] == ["-6.25"]
