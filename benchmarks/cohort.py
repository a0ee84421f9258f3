"""Drawing and marking a whole cohort, and the time to --help.

    python benchmarks/cohort.py [--students 2000] [--jobs 2]

The exam is three least-squares questions. Each command runs as a user would run it.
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

EXAM = 'title = "Benchmark"\nseed = 1\n' + '[[question]]\nkind = "least_squares"\n' * 3
WRONG_SHARE = 0.2
FIRST_NUMBER = re.compile(r"-?[0-9.]+")


def timed(*arguments: object) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "trendsheet", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def spoiled(answer: str, dice: random.Random) -> str:
    """A slip that no named mistake explains, which is the dearest kind to mark."""
    return FIRST_NUMBER.sub(lambda n: f"{float(n[0]) + dice.uniform(0.5, 9):.2f}", answer, count=1)


def write_answers(folder: Path) -> Path:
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
    return folder / "answers.csv"


def measure(folder: Path, students: int, jobs: int) -> tuple[float, float]:
    folder.mkdir()
    (folder / "exam.toml").write_text(EXAM)
    roster = "".join(f"{number:05d},Student {number:02d}\n" for number in range(1, students + 1))
    (folder / "roster.csv").write_text(f"id,name\n{roster}")
    where = "--roster", folder / "roster.csv", "--out", folder / "out", "--jobs", jobs
    drawing = timed("build", folder / "exam.toml", *where, "--format", "none")
    return drawing, timed("grade", folder / "out", write_answers(folder), "--jobs", jobs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=2000)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    print(f"--help: {statistics.median(timed('--help') for _ in range(9)):.2f} s")
    with tempfile.TemporaryDirectory() as scratch:
        for students in (options.students // 10, options.students):
            drawing, marking = measure(Path(scratch, str(students)), students, options.jobs)
            print(f"{students} students: drawing {drawing:.1f} s, marking {marking:.1f} s")


if __name__ == "__main__":
    main()
