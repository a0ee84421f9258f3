"""From printed sheets to marks: how often a pile is marked wrongly unseen, and what it costs.

    python -m benchmarks.paper --hand FOLDER --boxes 5000 [--keep FOLDER]

The hand's folder has pictures of single digits in the folders 0 to 9. Without one, the made-up hand
writes. Signs, points, ticks, strikes, the scanner and the phone are always made up. The truth is
what `grade` makes of the same answers typed in. The person is simulated, and never errs.
"""

import argparse
import csv
import json
import os
import shutil
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import trendsheet
from examples.paper import capture_devices as devices
from examples.paper.hand import PenHand
from examples.paper.sitting import Answer, Habits, Write, answers_to, written_sheet
from generator.assignment import read_assignment
from grader.paper.confirming import Confirming
from templates.text.words import Words
from tests.paper.hands import DigitHand

EXAM = """
seed = 15
scannable = true
fillable = true
marking = { scheme = "method" }
question = [
  { kind = "least_squares", n = 7, forecast = [2] },
  { kind = "seasonal", n = 12, forecast = [1, 2] },
  { kind = "moving_average", n = 12 },
]
"""
# With the answers that go on from a slip and are refused, about 30% are wrong.
HABITS = Habits(slips=0.28)
PHOTOGRAPHED, PAGES_IN_FILE = 0.25, 40
GRADE = "import sys, trendsheet; trendsheet.grade(*sys.argv[1:])"
Key = tuple[str, str]  # A student and a field.


def printed(folder: Path, boxes: int) -> None:
    (folder / "exam.toml").write_text(EXAM)
    trendsheet.build(folder / "exam.toml", folder / "trial", variants=1, format="none")
    trial = read_assignment(folder / "trial")
    each = sum(len(exercise.points) for exercise in trial.students[0].exercises(trial.exam))
    roster = "".join(f"{k:05d},Student {k:02d}\n" for k in range(1, -(-boxes // each) + 1))
    (folder / "roster.csv").write_text(f"id,name\n{roster}")
    trendsheet.build(folder / "exam.toml", folder / "exam", roster=folder / "roster.csv")


def sat(folder: Path, write: Write, seed: int) -> None:
    """Writes the scans, and then truth.json."""
    assignment, rng = read_assignment(folder / "exam"), np.random.default_rng(seed)
    scans, answers, pages, tray = folder / "scans", {}, {}, []
    scans.mkdir(exist_ok=True)
    for record in assignment.students:
        exercises, words = record.exercises(assignment.exam), Words(assignment.exam.style)
        own = answers_to(exercises, words, HABITS, rng)
        answers[record.id] = {field: asdict(answer) for field, answer in own.items()}
        sheet, is_photo = folder / f"exam/sheets/{record.id}.pdf", rng.random() < PHOTOGRAPHED
        for number, page in enumerate(written_sheet(sheet, own, write, rng), 1):
            if is_photo:
                name = f"photo{len(pages)}.jpg"
                (scans / name).write_bytes(devices.saved(devices.photo(page.picture, rng)))
                pages[f"{name} 1"] = record.id, record.variant, number
            else:
                picture = devices.scan(page.picture, rng, int(rng.choice([150, 200, 200])))
                tray.append((picture, (record.id, record.variant, number)))
        if tray and (len(tray) >= PAGES_IN_FILE or record is assignment.students[-1]):
            name, tray = f"scan{len(pages)}.pdf", [tray[k] for k in rng.permutation(len(tray))]
            (scans / name).write_bytes(devices.in_one_file(picture for picture, _ in tray))
            pages |= {f"{name} {k}": whose for k, (_, whose) in enumerate(tray, 1)}
            tray = []
    (folder / "truth.json").write_text(json.dumps({"answers": answers, "pages": pages}))


def marked_as_typed(folder: Path, answers: Mapping[Key, Answer]) -> dict[Key, trendsheet.Mark]:
    (folder / "typed").mkdir(exist_ok=True)
    shutil.copy(folder / "exam/assignment.json", folder / "typed")
    with (folder / "typed.csv").open("w", newline="", encoding="utf-8") as file:
        rows = ((*key, answer.text) for key, answer in answers.items())
        csv.writer(file).writerows([("student", "field", "answer"), *rows])
    return marks_of(trendsheet.grade(folder / "typed", folder / "typed.csv"))


def marks_of(graded: trendsheet.Graded) -> dict[Key, trendsheet.Mark]:
    return {(each.student, mark.field): mark for each in graded.students for mark in each.marks}


def read_with_a_kill(folder: Path, pages: int) -> None:
    def stored() -> dict[Path, int]:
        files = (folder / "exam/pile").glob("*/[0-9]*.json")
        return {file: file.stat().st_mtime_ns for file in files}

    command = [sys.executable, "-c", GRADE, folder / "exam", folder / "scans"]
    first = subprocess.Popen(command)
    while len(stored()) < pages // 3:
        if os.waitid(os.P_PID, first.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT):
            sys.exit("The first run ended before it could be killed.")
        time.sleep(0.2)
    os.kill(first.pid, 9)
    used, before = [os.wait4(first.pid, 0)[2]], stored()
    used += [os.wait4(subprocess.Popen(command).pid, 0)[2] for _ in range(2)]
    after, seconds = stored(), [each.ru_utime + each.ru_stime for each in used]
    again = sum(after[file] != when for file, when in before.items())
    peak = max(each.ru_maxrss for each in used) / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"Killed after {len(before)} of {pages} pages. Read twice: {again}")
    print(f"CPU a page, in both runs together: {sum(seconds[:2]) / pages:.2f} s")
    print(f"CPU of a later run on the same pile: {seconds[2]:.1f} s")
    print(f"Peak memory, in one process: {peak:.0f} MB")


def place_the_rest(folder: Path, truth: Mapping[str, list]) -> None:
    confirming, counts = Confirming.read(folder / "exam"), Counter[str]()
    for page in confirming.pile.pages:
        kind = "photos" if page.file.endswith(".jpg") else "scans"
        _, variant, number = truth[f"{page.file} {page.number_in_file}"]
        is_own = (page.variant, page.number) == (variant, number)
        counts.update([kind, *([f"placed {kind}"] if page.state == "placed" and is_own else [])])
        counts["misplaced"] += page.state == "placed" and not is_own
        if page.state != "placed" or not is_own:
            confirming.place(page.id, variant, number)
    for kind in ("scans", "photos"):
        print(f"Pages placed, {kind}: {share(counts[f'placed {kind}'], counts[kind])}")
    print(f"Pages under the wrong student or number: {counts['misplaced']}")
    trendsheet.grade(folder / "exam", folder / "scans")


def confirmed(folder: Path, answers: Mapping[Key, Answer]) -> tuple[dict[Key, str], set[Key]]:
    """Why a person saw each box, and all that waited at first. Followers are left till last."""
    seen, at_first = {}, None
    while boxes := (now := Confirming.read(folder / "exam")).waiting() + now.blanks():
        at_first = at_first or {(box.student, box.field) for box in boxes}
        boxes = [box for box in boxes if box.why != "follows"] or boxes
        now.confirm({box.key: answers[box.student, box.field].text for box in boxes})
        seen |= {(box.student, box.field): box.why for box in boxes}
    return seen, at_first or set()


def report(folder: Path, answers: Mapping[Key, Answer]) -> None:
    typed = marked_as_typed(folder, answers)
    seen, at_first = confirmed(folder, answers)
    graded = trendsheet.grade(folder / "exam", folder / "scans")
    marks = marks_of(graded)
    inked = [key for key, answer in answers.items() if answer.text]
    right = [key for key in inked if typed[key].points == typed[key].maximum]
    struck = [key for key, answer in answers.items() if answer.struck]
    moved = [key for key in answers if marks[key].points != typed[key].points]
    high = sum(marks[key].points > typed[key].points for key in moved)
    # A blank is confirmed in bulk, so one that held an answer counts as lost unseen.
    unseen_ink = sum(seen.get(key) == "blank" for key in inked)
    misread = [key for key in answers if key not in seen and marks[key].given != answers[key].text]
    followers = sum(typed[key].verdict == "follow_through" for key in inked)
    print(f"Boxes: {len(answers)}. Wrong: {share(len(inked) - len(right), len(inked))}")
    print(f"Answers that follow through: {followers}")
    print(f"Wrong marks unseen: {high} too high, {len(moved) - high} too low")
    print(f"Written answers taken for blanks: {unseen_ink}")
    print(f"Both, per 1,000 boxes: {1000 * (len(moved) + unseen_ink) / len(answers):.2f}")
    print(f"Accepted with any character misread: {len(misread)}")
    for key in dict.fromkeys([*moved, *misread]):
        was, points = answers[key], f"{marks[key].points} for {typed[key].points}"
        print(f"  {' '.join(key)}: {marks[key].given!r} for {was.text!r}, {points} {was.struck}")
    alone, at_once = (sum(key not in shown for key in right) for shown in (seen, at_first))
    print(f"Right answers that need no person: {share(alone, len(right))}")
    print(f"  Before anything is confirmed: {share(at_once, len(right))}")
    print(f"  The others: {dict(Counter(seen[key] for key in right if key in seen))}")
    print(f"Struck-through accepted: {share(sum(key not in seen for key in struck), len(struck))}")
    print(f"Boxes for a person: {share(len(seen), len(answers))}, {dict(Counter(seen.values()))}")
    print(f"Rows left in review: {dict(Counter(item.kind for item in graded.review))}")


def share(count: int, total: int) -> str:
    return f"{count} of {total} ({count / max(total, 1):.1%})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hand", type=Path, metavar="FOLDER")
    parser.add_argument("--boxes", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="scans there are used again")
    parser.add_argument("--only-scans", action="store_true", help="stop before marking them")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        if not (folder / "truth.json").exists():
            folder.mkdir(exist_ok=True)
            printed(folder, options.boxes)
            sat(
                folder, (DigitHand(options.hand) if options.hand else PenHand()).write, options.seed
            )
        if options.only_scans:
            return
        shutil.rmtree(folder / "exam/pile", ignore_errors=True)
        (folder / "exam/overrides.json").unlink(missing_ok=True)
        truth = json.loads((folder / "truth.json").read_text())
        read_with_a_kill(folder, len(truth["pages"]))
        place_the_rest(folder, truth["pages"])
        own = truth["answers"].items()
        report(
            folder, {(s, field): Answer(**a) for s, fields in own for field, a in fields.items()}
        )


if __name__ == "__main__":
    main()
