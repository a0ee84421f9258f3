"""The site under load, on loopback: a class handing in at once, and students practising.

Run it as `python -m benchmarks.serving`. It exits with 1 if a target is missed.
"""

import csv
import http.client
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import trendsheet
from grader.homework.entries import submitted
from grader.practice.exercises import draw
from grader.practice.skills import skills
from grader.practice.tutor import Tutor
from templates.text.style import Style
from templates.text.words import Words

CLASS_SIZE, CLASS_SECONDS = 300, 10
ACTIVE, PRACTICE_SECONDS, CHECK_MS = 20, 60, 50
# Seconds between one student's answers: far quicker than anybody works by hand.
PAUSE = (0.5, 1.5)
SHARE_WRONG = 0.15
EXAM = """
seed = 1
[homework]
marks = "after_submission"
[[question]]
kind = "least_squares"
[[question]]
kind = "seasonal"
"""


class Visitor:
    """One browser, which keeps its connection open."""

    def __init__(self, url: str, name: str) -> None:
        self.connection, self.name = (
            http.client.HTTPConnection(urlsplit(url).netloc, timeout=60),
            name,
        )

    def ask(self, path: str, body: str | None = None, kind: str = "json") -> tuple[int, str]:
        headers = {"X-Browser": self.name} | (
            {"Content-Type": f"application/{kind}"} if body else {}
        )
        self.connection.request("POST" if body else "GET", path, body, headers)
        reply = self.connection.getresponse()
        return reply.status, reply.read().decode()

    def close(self) -> None:
        self.connection.close()


@contextmanager
def server(*arguments: str) -> Iterator[str]:
    command = [sys.executable, "-m", "trendsheet", "serve", *arguments, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout is not None
            yield process.stdout.readline().split()[-1]
        finally:
            process.terminate()


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def spread(seconds: list[float]) -> tuple[float, str]:
    ordered = sorted(1000 * each for each in seconds)
    median, high = ordered[len(ordered) // 2], ordered[int(0.95 * len(ordered))]
    return (
        high,
        f"median {median:.0f} ms, 95th percentile {high:.0f} ms, slowest {ordered[-1]:.0f} ms",
    )


def build_class(folder: Path) -> dict[str, dict[str, str]]:
    """Returns each student's answers, some of them wrong."""
    (folder / "exam.toml").write_text(EXAM)
    roster = "".join(f"{k:03d},Student {k:03d}\n" for k in range(CLASS_SIZE))
    (folder / "roster.csv").write_text(f"id,name\n{roster}")
    trendsheet.build(folder / "exam.toml", folder, roster=folder / "roster.csv", format="none")
    answers: dict[str, dict[str, str]] = {}
    dice = random.Random(1)
    for row in rows_of(folder / "key.csv"):
        text = "17.25" if dice.random() < SHARE_WRONG else row["answer"]
        if row["field"].endswith("equation"):
            text = row["answer"]
        answers.setdefault(row["student"], {})[row["field"]] = text
    return answers


def class_hands_in(folder: Path, answers: dict[str, dict[str, str]], within: float) -> bool:
    """Each has their page open, hands in at some moment, and follows the reply to their receipt."""
    for old in folder.glob("homework.sqlite*"):
        old.unlink()
    with server(str(folder)) as url, ThreadPoolExecutor(CLASS_SIZE) as pool:
        paths = {
            r["student"]: urlsplit(r["link"]).path for r in rows_of(folder / "homework-links.csv")
        }

        def open_page(student: str) -> str:
            with closing(Visitor(url, student)) as visitor:
                return re.findall(r'name="csrf" value="(\w+)"', visitor.ask(paths[student])[1])[0]

        def hand_in(place: int, student: str, csrf: str) -> tuple[bool, float, float]:
            time.sleep(max(0, start + within * place / CLASS_SIZE - time.perf_counter()))
            with closing(Visitor(url, student)) as visitor:
                form, sent = urlencode({**answers[student], "csrf": csrf}), time.perf_counter()
                status, _ = visitor.ask(paths[student], form, "x-www-form-urlencoded")
                acknowledged = time.perf_counter()
                receipt = visitor.ask(f"{paths[student]}?sent=1")[1]
            is_taken = status == 303 and 'id="receipt"' in receipt
            return is_taken, acknowledged - sent, time.perf_counter() - start

        tokens = list(pool.map(open_page, paths))
        start = time.perf_counter() + 1
        taken, waits, ends = zip(*pool.map(hand_in, range(CLASS_SIZE), paths, tokens), strict=True)
    stored = {e.student: {name: typed.text for name, typed in e.cells} for e in submitted(folder)}
    lost = sum(stored.get(student) != given for student, given in answers.items())
    print(f"{CLASS_SIZE} sent over {within:g} s: {taken.count(False)} refused, {lost} lost")
    print(
        f"  the last receipt came at {max(ends):.1f} s; acknowledged in: {spread(list(waits))[1]}"
    )
    return all(taken) and not lost and max(ends) <= CLASS_SECONDS


def exercises_for(student: int) -> list[tuple[str, list[tuple[str, str]]]]:
    """Enough to fill the time, of every skill in turn: each one's path, and what is typed."""
    every, dice, planned = list(skills().values()), random.Random(student), []
    while sum(len(moves) for _, moves in planned) < PRACTICE_SECONDS / PAUSE[0]:
        skill, number = every[(student + ACTIVE * len(planned)) % len(every)], dice.randrange(10**6)
        exercise = draw(skill, number, "en")
        assert exercise is not None
        tutor, moves = Tutor(exercise, Words(Style.of("en"))), []
        for task in tutor.tasks.values():
            slip = task.field.cell is not None and dice.random() < SHARE_WRONG
            # Half of the slips are put right, and half stay for later steps to be judged from.
            texts = ["17.25", tutor.key(task)][: dice.choice((1, 2))] if slip else [tutor.key(task)]
            moves += [(task.name, text) for text in texts]
        planned.append((f"/en/practice/{skill.name}/{number}", moves))
    return planned


def students_practise() -> bool:
    plans = [exercises_for(student) for student in range(ACTIVE)]
    waits: list[float] = []
    verdicts = Counter[str]()

    def practise(student: int) -> None:
        dice = random.Random(student)
        with closing(Visitor(url, str(student))) as visitor:
            for path, moves in plans[student]:
                visitor.ask(path)
                notebook = {}
                for task, text in moves:
                    time.sleep(dice.uniform(*PAUSE))
                    if (sent := time.perf_counter()) > end:
                        return
                    move = {"action": "enter", "task": task, "text": text, "notebook": notebook}
                    reply = json.loads(visitor.ask(path, json.dumps(move))[1])
                    waits.append(time.perf_counter() - sent)
                    notebook = reply["notebook"]
                    verdicts[reply["feedback"][task]["verdict"]] += 1

    with server() as url, ThreadPoolExecutor(ACTIVE) as pool:
        end = time.perf_counter() + PRACTICE_SECONDS
        list(pool.map(practise, range(ACTIVE)))
    high, figures = spread(waits)
    print(f"{len(waits)} cells checked for {ACTIVE} students in {PRACTICE_SECONDS} s: {figures}")
    print(f"  {', '.join(f'{count} {verdict}' for verdict, count in verdicts.most_common())}")
    return high < CHECK_MS


def main() -> int:
    load = f", load {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    print(f"{os.cpu_count()} cores{load}")
    with tempfile.TemporaryDirectory() as name:
        answers = build_class(Path(name))
        met = [class_hands_in(Path(name), answers, within) for within in (8, 0)]
    met.append(students_practise())
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
