"""How many scanned and photographed pages are placed, and what that costs.

    python -m benchmarks.registering --scans 200 --photos 200

The captures are made up, by examples/paper/capture_devices.py. A third of the boxes stay empty.
"""

import argparse
import resource
import sys
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import cv2
import numpy as np

import trendsheet
from examples.paper import capture_devices as devices
from examples.paper.capturing import Paper, papers
from examples.paper.hand import PenHand, Rng, put, tick
from generator.assignment import read_assignment
from generator.workers import Workers
from grader.paper.pile.intake import take_in
from grader.paper.pile.model import Box, Page
from grader.paper.pile.reading import read_pile
from grader.paper.pile.sorting import load_pile

EXAM = """
seed = 15
scannable = true
fillable = true
marking = { scheme = "method" }
question = [
  { kind = "least_squares", n = 7, forecast = [2] },
  { kind = "seasonal", n = 12 },
  { kind = "moving_average" },
  { kind = "concepts" },
]
"""
STUDENTS = 12


@dataclass(frozen=True)
class Truth:
    variant: str
    number: int
    written: Mapping[str, str]


def written_on(paper: Paper, rng: Rng) -> dict[str, str]:
    written = {}
    for name in dict.fromkeys(each.partition("=")[0] for each in paper.frames):
        if rng.random() < 1 / 3:
            continue
        if name in paper.frames:
            written[name] = f"{rng.normal(40, 60):.{rng.integers(3)}f}"
            paper.write(name, PenHand().write(written[name], rng), rng)
            if ".trend." in name:  # Working, in the cell before it.
                left, top, *_ = paper.frames[name]
                put(paper.picture, PenHand().write("49", rng), left - 100, top + 10)
        else:
            option = str(rng.choice([each for each in paper.frames if each.startswith(f"{name}=")]))
            written[name] = option.partition("=")[2]
            paper.write(option, tick(rng, str(rng.choice(["tick", "cross"]))), rng)
    return written


def captured(kind: str, paper: Paper, rng: Rng) -> bytes:
    if rng.random() < 0.3:  # A copier thickens every line, and the back shows through.
        paper.picture[:] = cv2.erode(paper.picture, np.ones((2, 2), np.uint8))
        paper.picture[:] = paper.picture * (0.9 + np.fliplr(paper.picture) / 2550)
    for down in (228, 868, 1508, 2148) if rng.random() < 0.2 else ():  # Punched holes.
        cv2.circle(paper.picture, (96, down), 24, 30, cv2.FILLED)
    if rng.random() < 0.1:  # A corner is torn off, with its mark.
        rows, columns = (rng.choice([np.s_[:n], np.s_[-n:]]) for n in (220, 130))
        paper.picture[rows, columns] = 255
    if kind == "photos":
        picture = devices.photo(paper.picture, rng, int(rng.choice([1600, 2600, 4000])))
        return devices.saved(picture, quality=80)
    picture = devices.scan(paper.picture, rng, rng.choice([150, 200, 300]), rng.random() < 0.15)
    return devices.in_one_file([picture], is_bilevel=rng.random() < 0.3)


def blank_pages(out: Path) -> Iterator[tuple[str, int, Paper]]:
    while True:
        for record in read_assignment(out).students:
            for number, paper in enumerate(papers(out / "sheets" / f"{record.id}.pdf"), 1):
                yield record.variant, number, paper


def read(out: Path, folder: Path) -> tuple[list[Page], float, float]:
    """In a process of its own: the pages, seconds of CPU, and megabytes at the most."""
    start, assignment = time.process_time(), read_assignment(out)
    files = [take_in(out, file.name, file.read_bytes()) for file in folder.iterdir()]
    read_pile(out, assignment, files, {}, Workers())
    pages = list(load_pile(out, assignment, files).pages)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return pages, time.process_time() - start, peak / (2**20 if sys.platform == "darwin" else 2**10)


def outcome(box: Box, written: str | None) -> str:
    if box.doubt:
        return f"doubted: {box.doubt}"
    if written is None:
        return "empty, seen as blank" if box.seen.kind == "blank" else "empty, seen as ink"
    if box.seen.kind == "blank":
        return "WRITTEN, SEEN AS BLANK"
    if box.seen.text == written:
        return f"{box.kind}, read right{'' if box.seen.is_confident else ' but unsure'}"
    return f"{box.kind}, {'MISREAD AND SURE' if box.seen.is_confident else 'misread and unsure'}"


def measure(kind: str, count: int, out: Path, seed: int, pool: ProcessPoolExecutor) -> None:
    (folder := out.parent / kind).mkdir(exist_ok=True)
    truths = {}
    for k, (variant, number, paper) in zip(range(count), blank_pages(out), strict=False):
        rng = np.random.default_rng([seed, k, kind == "photos"])
        truths[str(k)] = Truth(variant, number, written_on(paper, rng))
        (folder / str(k)).write_bytes(captured(kind, paper, rng))
    pages, seconds, megabytes = pool.submit(read, out, folder).result()
    placed = [(page, truths[page.file]) for page in pages if page.state in ("placed", "doubled")]
    wrong = sum((p.variant, p.number) != (t.variant, t.number) for p, t in placed)
    stored = sum(f.stat().st_size for p in pages for f in (out / p.picture).parent.iterdir())
    print(f"{kind}: {len(placed)} of {count} placed, {wrong} wrongly")
    print(f"  {seconds / count:.2f} s of CPU and {stored / count / 1000:.0f} kB of disk a page")
    print(f"  {megabytes:.0f} MB of memory at the most")
    tally = Counter(outcome(box, t.written.get(box.name)) for p, t in placed for box in p.boxes)
    tally += Counter(f"pages where {page.reason}" for page in pages if page.reason)
    print(*(f"  {number:6} {what}" for what, number in sorted(tally.items())), sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scans", type=int, default=100)
    parser.add_argument("--photos", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a new folder to leave the captures and pile in")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch, ProcessPoolExecutor(1, get_context("spawn")) as pool:
        pool.submit(int).result()  # Started later, it would inherit this process's peak of memory.
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        (folder / "exam.toml").write_text(EXAM)
        rows = (f"{k:04},Student {k:02}\n" for k in range(1, STUDENTS + 1))
        (folder / "roster.csv").write_text("id,name\n" + "".join(rows))
        trendsheet.build(folder / "exam.toml", folder / "out", roster=folder / "roster.csv")
        for kind in ("scans", "photos"):
            if count := getattr(options, kind):
                measure(kind, count, folder / "out", options.seed, pool)


if __name__ == "__main__":
    main()
