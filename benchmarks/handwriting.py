"""Measures the reader alone, on boxes filled in from folders of handwriting.

    python -m benchmarks.handwriting --digits FOLDER --numbers FOLDER --eastern FOLDER

tests/paper/hands.py describes the folders. With none, it measures the made-up hand.
"""

import argparse
import re
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np

from examples.paper.hand import STRIKES, Ink, PenHand, Rng, beside, struck
from grader.paper.boxes import Seen
from grader.paper.handwriting.reader import Reader
from tests.paper.hands import DigitHand, Hand, NumberHand, in_box, scanned

WRONG_SHARE = 0.3
STRENGTHS = (1.0, 0.8, 0.4)  # Black ink, blue ink and pencil.
Read = Callable[[Ink], Seen]


def any_number(rng: Rng) -> str:
    whole = str(rng.integers(10 ** rng.integers(1, 4)))
    decimals = "".join(map(str, rng.integers(10, size=rng.choice([0, 1, 2, 2, 3]))))
    sign = "-" if rng.random() < 0.2 else ""
    return sign + whole + (rng.choice(list("...,")) + decimals if decimals else "")


def near_miss(text: str, rng: Rng) -> str:
    """One digit out, two swapped, the other sign, or the point lost or moved."""
    places = [at for at, character in enumerate(text) if character.isdigit()]
    at, digits = rng.choice(places), re.sub(r"\D", "", text)
    point, sign = rng.integers(1, len(digits) + 1), "-" * text.startswith("-")
    misses = [
        *[text[:at] + str(rng.integers(10)) + text[at + 1 :]] * 2,
        text[:at] + text[at : at + 2][::-1] + text[at + 2 :],
        text[1:] if sign else f"-{text}",
        f"{sign}{digits[:point]}.{digits[point:]}".rstrip("."),
    ]
    miss = misses[rng.integers(len(misses))]
    return near_miss(text, rng) if value(miss) == value(text) else miss


def value(text: str) -> float:
    return float(text.replace(",", "."))


def text_for(hand: Hand, rng: Rng) -> str:
    return str(rng.choice(hand.texts)) if isinstance(hand, NumberHand) else any_number(rng)


def marking(hand: Hand, read: Read, boxes: int, rng: Rng) -> str:
    """Every wrong answer is a near miss of its key. A reading counts if it is the key, and sure."""
    counts: Counter[str] = Counter()
    for _ in range(boxes):
        text = text_for(hand, rng)
        is_right = rng.random() >= WRONG_SHARE
        key = value(text if is_right else near_miss(text, rng))
        seen = read(hand.write(text, rng))
        counts["right"] += is_right
        counts["silent"] += seen.kind == "blank"
        if seen.is_confident and seen.kind == "number":
            counts["accepted" if is_right else "silent"] += value(seen.text) == key
            counts["misread"] += value(seen.text) != value(text)
            counts["marks"] += _shape(seen.text) != _shape(text)
    return (
        f"{counts['accepted'] / counts['right']:.1%} of right answers accepted; of {boxes} boxes, "
        f"{counts['silent']} silent wrong marks and {counts['misread']} confident misreadings, "
        f"{counts['marks']} of them in the sign, the point or the number of digits"
    )


def striking(hand: Hand, read: Read, boxes: int, rng: Rng) -> str:
    """Every other one has a correction beside it."""
    confident = 0
    for count in range(boxes):
        ink = struck(hand.write(text_for(hand, rng), rng), rng, STRIKES[count % len(STRIKES)])
        if count % 2:
            ink = beside(ink, hand.write(text_for(hand, rng), rng), rng.uniform(1, 4))
        confident += read(ink).is_confident
    return f"{confident} of {boxes} struck answers confident"


def mistaking(hand: Hand, read: Read, boxes: int, rng: Rng) -> str:
    """The Eastern 1 and 9 are the Western ones, so some confident readings are right."""
    confident = wrong = 0
    for _ in range(boxes):
        text = any_number(rng)
        seen = read(hand.write(text, rng))
        confident += seen.is_confident
        wrong += seen.is_confident and (not seen.text or value(seen.text) != value(text))
    return f"{confident} of {boxes} Eastern answers confident, {wrong} of them as another value"


def _shape(text: str) -> str:
    return re.sub(r"\d", "0", text.replace(",", "."))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("digits", "numbers", "eastern"):
        parser.add_argument(f"--{name}", type=Path, action="append", default=[], metavar="FOLDER")
    parser.add_argument("--boxes", type=int, default=1000)
    parser.add_argument("--expects-eastern", action="store_true")
    parser.add_argument("--model", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    reader = Reader(options.model, options.expects_eastern)
    rng, seconds = np.random.default_rng(options.seed), []

    def read(ink: Ink) -> Seen:
        box = in_box(ink, rng, rng.uniform(22, 35), rng.uniform(8, 10))
        picture, start = scanned(box, rng, rng.choice(STRENGTHS)), time.process_time()
        seen = reader.read_number(picture)
        seconds.append(time.process_time() - start)
        return seen

    hands: dict[str, Hand] = {folder.name: DigitHand(folder) for folder in options.digits}
    hands |= {folder.name: NumberHand(folder) for folder in options.numbers}
    for name, hand in (hands if hands or options.eastern else {"made up": PenHand()}).items():
        print(f"{name}: {marking(hand, read, options.boxes, rng)}", flush=True)
        print(f"{name}: {striking(hand, read, options.boxes // 5, rng)}", flush=True)
    for folder in options.eastern:
        print(f"{folder.name}: {mistaking(DigitHand(folder), read, options.boxes, rng)}")
    print(f"{1000 * np.mean(seconds):.0f} ms of CPU a box")


if __name__ == "__main__":
    main()
