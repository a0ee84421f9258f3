"""Printing a class: against plain WeasyPrint, per student, at scale, interrupted, and one late.

    python benchmarks/printing.py [--students 100] [--large 1000] [--no-subsetter] [--exam FILE]

The exam is three least-squares questions, with sheets, keys and the marking grid. Each build runs
as a user would run it. Memory is read from /proc, and so is shown only on Linux.
"""

import argparse
import contextlib
import logging
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import weasyprint.pdf.fonts

from generator.assignment import read_assignment
from templates import documents
from templates.documents import Masthead
from templates.fonts import font_rules
from templates.pdf.batch import Batch

EXAM = 'title = "Benchmark"\nseed = 1\n' + '[[question]]\nkind = "least_squares"\n' * 3
PLAIN_SAMPLE = 6
# WeasyPrint then subsets with fontTools, as it does where the system lacks HarfBuzz-Subset.
NO_SUBSETTER = "import weasyprint.pdf.fonts as fonts; fonts.harfbuzz_subset = None"


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float


@dataclass(frozen=True)
class Course:
    folder: Path
    exam: str
    jobs: int
    has_subsetter: bool

    def start(self, students: int) -> subprocess.Popen[bytes]:
        self.folder.mkdir(exist_ok=True)
        (self.folder / "exam.toml").write_text(self.exam, encoding="utf-8")
        rows = "".join(f"{k:05d},Student {k:02d}\n" for k in range(1, students + 1))
        (self.folder / "roster.csv").write_text(f"id,name\n{rows}")
        program = "from trendsheet.cli import main; main()"
        program = program if self.has_subsetter else f"{NO_SUBSETTER}; {program}"
        command = f"build exam.toml --roster roster.csv --out out --jobs {self.jobs}".split()
        quiet = subprocess.DEVNULL
        return subprocess.Popen(
            [sys.executable, "-c", program, *command], cwd=self.folder, stdout=quiet, stderr=quiet
        )

    def build(self, students: int) -> Cost:
        wall, cpu, most = time.perf_counter(), children_cpu(), 0.0
        process = self.start(students)
        while process.poll() is None:
            most = max(most, megabytes_of(process.pid))
            time.sleep(0.1)
        if process.returncode:
            sys.exit(f"The build ended with code {process.returncode}.")
        return Cost(time.perf_counter() - wall, children_cpu() - cpu, most)

    def interrupt(self, students: int) -> int:
        """Press Ctrl-C halfway. Returns how many sheets and keys were finished."""
        process, drafts = self.start(students), self.folder / "out" / ".drafts"
        while process.poll() is None and len(list(drafts.glob("*.pdf"))) < students:
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        process.wait()
        return len(list(drafts.glob("*.pdf")))


def children_cpu() -> float:
    return os.times().children_user + os.times().children_system


def megabytes_of(pid: int) -> float:
    """Of a process and its workers together. A page that they share counts once."""
    with contextlib.suppress(OSError):
        usage = Path(f"/proc/{pid}/smaps_rollup").read_text()
        own = sum(map(int, re.findall(r"(?m)^Pss: +(\d+)", usage)))
        lists = Path(f"/proc/{pid}/task").glob("*/children")
        workers = [int(child) for each in lists for child in each.read_text().split()]
        return own / 2**10 + sum(map(megabytes_of, workers))
    return 0.0


def sample_of(out: Path, students: int) -> tuple[Masthead, dict[str, list[str]]]:
    """The bodies of some students' sheets and keys, and of their marking grid."""
    assignment = read_assignment(out)
    masthead = assignment.exam.masthead
    scripts = [record.script(assignment.exam) for record in assignment.students[:students]]
    each = [[script] for script in scripts]
    groups = {"sheet": each, "key": each, "grid": [scripts]}
    return masthead, {
        kind: [documents.body(kind, masthead, group) for group in groups[kind]] for kind in groups
    }


def plain_seconds(masthead: Masthead, bodies: Mapping[str, Sequence[str]]) -> float:
    """One WeasyPrint call for each document."""
    css = font_rules(Path.as_uri) + documents.stylesheet(masthead.style)
    pages = [documents.page(masthead, body, css) for each in bodies.values() for body in each]
    start = time.perf_counter()
    for page in pages:
        weasyprint.HTML(string=page).write_pdf()
    return time.perf_counter() - start


def whole_layout_seconds(masthead: Masthead, bodies: Mapping[str, Sequence[str]]) -> float:
    """In batches but without stencils, as an instructor's own templates are printed."""
    start = time.perf_counter()
    for kind, each in bodies.items():
        batch = Batch(kind, "", documents.stylesheet(masthead.style), in_pieces=False)
        batch.print([documents.page(masthead, body) for body in each], [{}] * len(each))
    return time.perf_counter() - start


def compare(course: Course, students: int, ours: Cost) -> None:
    size = min(students, PLAIN_SAMPLE)
    sample = sample_of(course.folder / "out", size)
    for name, seconds in ("Plain WeasyPrint", plain_seconds), ("No stencils", whole_layout_seconds):
        each = seconds(*sample) / size
        wall, cpu = (each * students / cost for cost in (ours.wall, ours.cpu))
        ratios = f"the build is {wall:.1f} times as fast, {cpu:.1f} by CPU"
        print(f"{name}, on one core: {each:.2f} s a student; {ratios}")


def report(name: str, students: int, cost: Cost) -> None:
    each = f"{cost.wall / students:.2f} s a student, {cost.cpu / students:.2f} s of CPU"
    print(f"{name}: {cost.wall:.1f} s ({each}), {cost.megabytes:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--large", type=int, help="also print a class of this size")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--no-subsetter", action="store_true", help="as without HarfBuzz-Subset")
    parser.add_argument("--exam", type=Path, help="an exam file of your own, with no other files")
    options = parser.parse_args()
    exam = options.exam.read_text(encoding="utf-8") if options.exam else EXAM
    logging.disable(logging.WARNING)
    if options.no_subsetter:
        weasyprint.pdf.fonts.harfbuzz_subset = None
    size = options.students
    with tempfile.TemporaryDirectory() as scratch:
        usual, single, stopped, large = (
            Course(Path(scratch, name), exam, options.jobs, not options.no_subsetter)
            for name in "abcd"
        )
        report(f"{size} students", size, cost := usual.build(size))
        compare(usual, size, cost)
        report("A class of one", 1, single.build(1))
        report("One late student", 1, usual.build(size + 1))
        done = stopped.interrupt(size)
        report(f"Resumed after {done} of {2 * size} documents", size, stopped.build(size))
        if options.large:
            report(f"{options.large} students", options.large, big := large.build(options.large))
            print(f"  {big.wall / cost.wall:.1f} times the time of {size}")
            report("One late student", 1, large.build(options.large + 1))


if __name__ == "__main__":
    main()
