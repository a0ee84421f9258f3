"""`make scan-demo`: print a small class, write on its sheets, scan them and mark the pile.

    python -m examples.paper.sample scan-demo

The handwriting, the scanner and the phone are all made up.
"""

import shutil
import sys
from pathlib import Path

import numpy as np

from examples.demo.run import trendsheet
from examples.paper import capture_devices as devices
from examples.paper.hand import PenHand
from examples.paper.sitting import Habits, answers_to, written_sheet
from generator.assignment import read_assignment
from templates.text.words import Words

EXAM = """\
title = "Time series, quiz"
seed = 15
scannable = true
fillable = true

[marking]
scheme = "method"

[[question]]
kind = "least_squares"
n = 5
forecast = [2]

[[question]]
kind = "moving_average"
"""
STUDENTS = 4
SIGN = ".scan-demo"  # A folder without it is somebody's own, and is never removed.


def write_class(folder: Path) -> None:
    roster = "".join(f"{400 + k:05d},Student {k:02d}\n" for k in range(1, STUDENTS + 1))
    (folder / "roster.csv").write_text(f"id,name\n{roster}")
    (folder / "exam.toml").write_text(EXAM)


def write_scans(built: Path, scans: Path) -> None:
    """A scanner's PDF, shuffled and any way up, and one page that was photographed instead."""
    assignment, rng, pages = read_assignment(built), np.random.default_rng(15), []
    for record in assignment.students:
        exercises, words = record.exercises(assignment.exam), Words(assignment.exam.style)
        answers = answers_to(exercises, words, Habits(slips=0.12), rng)
        pages += written_sheet(built / "sheets" / f"{record.id}.pdf", answers, PenHand().write, rng)
    photographed, *scanned = (pages[k].picture for k in rng.permutation(len(pages)))
    scans.mkdir()
    (scans / "scanner.pdf").write_bytes(devices.in_one_file(devices.scan(p, rng) for p in scanned))
    (scans / "phone.jpg").write_bytes(devices.saved(devices.photo(photographed, rng)))


def main(folder: Path) -> None:
    if (folder / SIGN).exists():
        shutil.rmtree(folder)
    if folder.exists() and any(folder.iterdir()):
        sys.exit(f"{folder} is not empty. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / SIGN).touch()
    write_class(folder)
    built, scans = folder / "exam", folder / "answers"
    trendsheet("build", folder / "exam.toml", "--roster", folder / "roster.csv", "--out", built)
    print("\nWriting on the sheets with a made-up hand, and scanning them.\n", flush=True)
    write_scans(built, scans)
    trendsheet("grade", built, scans, "--feedback")
    review = built / "results" / "review.csv"
    print(f"\nOpen these first: {scans / 'scanner.pdf'}, and {review} with the pictures it names.")
    print(f"Confirm the readings at the desk: make desk FOLDER={folder}")
    print(f"Or fill in review.csv, and run: trendsheet grade {built} {scans} --overrides {review}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
