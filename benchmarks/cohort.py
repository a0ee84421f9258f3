"""Drawing and marking a whole cohort, and the time to --help.

    python benchmarks/cohort.py [--students 2000] [--jobs 2] [--runs 3] [--against CHECKOUT]

The exam is three least-squares questions, under each scheme. Each command runs as a user would run
it. With --against, another checkout takes turns with this one, on the exam that names no scheme.
"""

import argparse
import csv
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).parent.parent
EXAM = 'title = "Benchmark"\nseed = 1\n' + '[[question]]\nkind = "least_squares"\n' * 3
METHOD_EXAM = EXAM + '[marking]\nscheme = "method"\n'
WRONG_SHARE = 0.2
FIRST_NUMBER = re.compile(r"-?[0-9.]+")


def timed(checkout: Path, *arguments: object) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "trendsheet", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True, cwd=checkout)
    return time.perf_counter() - start


def spoiled(answer: str, dice: random.Random) -> str:
    """A slip that no named mistake explains, which is the dearest kind to mark."""
    return FIRST_NUMBER.sub(lambda n: f"{float(n[0]) + dice.uniform(0.5, 9):.2f}", answer, count=1)


def write_answers(folder: Path) -> None:
    dice, rows = random.Random(0), dict[str, dict[str, str]]()
    with (folder / "out" / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        for line in csv.DictReader(file):
            answer = line["answer"]
            row = rows.setdefault(line["student"], {"student": line["student"]})
            row[line["field"]] = spoiled(answer, dice) if dice.random() < WRONG_SHARE else answer
    with (folder / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(row))
        writer.writeheader()
        writer.writerows(rows.values())


def draw(checkout: Path, exam: str, folder: Path, students: int, jobs: int) -> float:
    folder.mkdir()
    (folder / "exam.toml").write_text(exam)
    roster = "".join(f"{number:05d},Student {number:02d}\n" for number in range(1, students + 1))
    (folder / "roster.csv").write_text(f"id,name\n{roster}")
    where = "--roster", folder / "roster.csv", "--out", folder / "out", "--jobs", jobs
    drawing = timed(checkout, "build", folder / "exam.toml", *where, "--format", "none")
    write_answers(folder)
    return drawing


def mark(checkout: Path, folder: Path, jobs: int) -> float:
    return timed(checkout, "grade", folder / "out", folder / "answers.csv", "--jobs", jobs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=2000)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--runs", type=int, default=3, help="how often to mark")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    options = parser.parse_args()
    rows = {"answers": (HERE, EXAM), "method": (HERE, METHOD_EXAM)}
    if options.against:
        rows["other checkout"] = options.against, EXAM
    print(f"--help: {statistics.median(timed(HERE, '--help') for _ in range(9)):.2f} s")
    with tempfile.TemporaryDirectory() as scratch:
        drawing = {
            name: draw(*row, Path(scratch, name), options.students, options.jobs)
            for name, row in rows.items()
        }
        turns = [
            {name: mark(row[0], Path(scratch, name), options.jobs) for name, row in rows.items()}
            for _ in range(options.runs)
        ]
    for name in rows:
        marking = statistics.median(turn[name] for turn in turns)
        print(f"{name}: drawing {drawing[name]:.1f} s, marking {marking:.1f} s")


if __name__ == "__main__":
    main()
