"""Printing a class: against plain WeasyPrint, per student, at scale, interrupted, and one late.

    python benchmarks/printing.py [--students 100] [--large 1000] [--jobs 2] [--no-subsetter]

The exam is three least-squares questions, with sheets, keys and the marking grid. Each build runs
as a user would run it. Memory is read from /proc, and so is shown only on Linux.
"""

import argparse
import contextlib
import gc
import logging
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from generator.assignment import read_assignment
from templates import documents
from templates.fonts import font_rules

EXAM = 'title = "Benchmark"\nseed = 1\n' + '[[question]]\nkind = "least_squares"\n' * 3
PLAIN_SAMPLE = 6
# WeasyPrint then subsets with fontTools, as it does where the system lacks HarfBuzz-Subset.
NO_SUBSETTER = "import weasyprint.pdf.fonts as fonts; fonts.harfbuzz_subset = None"
BLOCK = re.compile(r'(?=<(?:p|h3|table)[ >]|<div class="answers)')


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float


@dataclass(frozen=True)
class Course:
    folder: Path
    jobs: int
    has_subsetter: bool

    def start(self, students: int) -> subprocess.Popen[bytes]:
        self.folder.mkdir(exist_ok=True)
        (self.folder / "exam.toml").write_text(EXAM)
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
            time.sleep(0.25)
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


def pages(out: Path, template: str, students: int | None = None) -> list[str]:
    """Each document's HTML, whole with its styles."""
    assignment = read_assignment(out)
    masthead = assignment.exam.masthead
    css = font_rules(Path.as_uri) + documents.stylesheet(masthead.style)
    scripts = [record.script(assignment.exam) for record in assignment.students[:students]]
    groups = [scripts] if template == "grid" else [[script] for script in scripts]
    return [documents.page(masthead, documents.body(template, masthead, g), css) for g in groups]


def plain_cost(html: Sequence[str]) -> tuple[float, float]:
    """Wall and CPU seconds of one WeasyPrint call for each document."""
    from weasyprint import HTML

    wall, cpu = time.perf_counter(), time.process_time()
    for document in html:
        HTML(string=document).write_pdf()
    return time.perf_counter() - wall, time.process_time() - cpu


def drawing_cost(html: Sequence[str]) -> float:
    """CPU seconds to write pages that are laid out already, which filling in could not save."""
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    fonts = FontConfiguration()
    laid_out = [HTML(string=document).render(font_config=fonts) for document in html]
    gc.disable()
    start = time.process_time()
    laid_out[0].copy([page for each in laid_out for page in each.pages]).write_pdf()
    gc.enable()
    return time.process_time() - start


def repeated_share(pieces: Sequence[str]) -> float:
    """The share of elements in pieces that differ from an earlier one only in their digits."""
    seen, repeated = set[str](), 0
    for piece in pieces:
        shape = re.sub(r"\d", "0", re.sub(r"(?s)<svg.*?</svg>|\b[A-Z\d]{6}\b", "", piece))
        repeated += piece.count("<") if shape in seen else 0
        seen.add(shape)
    return repeated / sum(piece.count("<") for piece in pieces)


def compare(course: Course, students: int, ours: Cost) -> None:
    out, sample = course.folder / "out", min(students, PLAIN_SAMPLE)
    html = pages(out, "sheet", sample) + pages(out, "key", sample)
    wall, cpu = (cost / sample for cost in plain_cost(html + pages(out, "grid", sample)))
    ratio = wall * students / ours.wall
    print(f"Plain WeasyPrint: {wall:.2f} s a student ({cpu:.2f} s of CPU)")
    print(f"  Trendsheet is {ratio:.1f} times as fast; by CPU {cpu * students / ours.cpu:.1f}")
    print(f"Laid out once, drawing alone: {drawing_cost(html) / sample:.2f} s of CPU a student")
    for template in ("sheet", "key"):
        bodies = list(map(documents.content_of, pages(out, template)))
        blocks = [block for body in bodies for block in BLOCK.split(body)]
        whole, parts = repeated_share(bodies), repeated_share(blocks)
        print(f"  {template}s that could reuse a layout: {whole:.0%} whole, {parts:.0%} by blocks")


def report(name: str, students: int, cost: Cost) -> None:
    each = f"{cost.wall / students:.2f} s a student, {cost.cpu / students:.2f} s of CPU"
    print(f"{name}: {cost.wall:.1f} s ({each}), {cost.megabytes:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--large", type=int, help="also print a class of this size")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--no-subsetter", action="store_true", help="as without HarfBuzz-Subset")
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    if options.no_subsetter:
        import weasyprint.pdf.fonts

        weasyprint.pdf.fonts.harfbuzz_subset = None
    size = options.students
    with tempfile.TemporaryDirectory() as scratch:
        usual, stopped, large = (
            Course(Path(scratch, name), options.jobs, not options.no_subsetter) for name in "abc"
        )
        report(f"{size} students", size, cost := usual.build(size))
        compare(usual, size, cost)
        report("One late student", 1, usual.build(size + 1))
        done = stopped.interrupt(size)
        report(f"Resumed after {done} of {2 * size} documents", size, stopped.build(size))
        if options.large:
            report(f"{options.large} students", options.large, big := large.build(options.large))
            print(f"  {big.wall / cost.wall:.1f} times the time of {size}")
            report("One late student", 1, large.build(options.large + 1))


if __name__ == "__main__":
    main()
