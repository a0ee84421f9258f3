"""How often the copying check names an honest student, and how many copiers it finds.

    python benchmarks/copying.py [--students 1000] [--classes 5]

In each simulated class 40% of the students are right, 25% miscopy one value of their data and
work on from it, 20% slip in some answers, 14% hand in the key of a sheet that nobody in the class
has (wrong answers that look as right as any can), and 1% copy a classmate's key.
"""

import argparse
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

from generator.assignment import Assignment, Record
from generator.drawing.variants import Dealer
from generator.exam.model import Exam
from generator.roster import Student
from generator.workers import Workers
from grader.grade import grade_entries
from grader.reading.answers import Typed
from grader.scripts.entries import Entry
from templates.text.words import Words
from templates.views.answers import view_of

LINE = {"kind": "least_squares", "n": 7, "forecast": [2]}
SEASONS = {"kind": "seasonal", "n": 12, "forecast": [1, 2]}
EXAMS = {"one trend line": [LINE], "a trend line and seasons": [LINE, SEASONS]}
HABITS = {"right": 40, "miscopies": 25, "slips": 20, "stranger": 14, "copies": 1}


def key(exam: Exam, record: Record) -> dict[str, str]:
    words = Words(exam.style)
    return {
        exercise.full_name(field): view_of(field, words).ascii(field.answer(exercise.key))
        for exercise in record.exercises(exam)
        for field in exercise.fields
    }


def miscopied(record: Record, dice: random.Random) -> Record:
    issued = {}
    for name, given in record.issued.items():
        y = list(given.series["y"])
        y[dice.randrange(len(y))] += dice.choice([-10, -9, -2, -1, 1, 2, 9, 10])
        issued[name] = given.model_copy(update={"series": {"y": tuple(y)}})
    return record.model_copy(update={"issued": issued})


def slipped(answer: str, dice: random.Random) -> str:
    if "=" in answer or dice.random() > 0.4:
        return answer
    return f"{float(Fraction(answer)) + dice.gauss(0, 2):.2f}"


def simulate(questions: list[dict[str, object]], size: int, seed: int, jobs: int) -> Counter[str]:
    exam, dice = Exam.model_validate({"seed": seed, "question": questions}), random.Random(seed)
    habits = dice.choices(list(HABITS), list(HABITS.values()), k=size)
    students = [Student(f"{k:05d}") for k in range(size + habits.count("stranger"))]
    drawn = Dealer(exam, Path("exam.toml"), [], print).deal(students, False, Workers(jobs))
    records, strangers = drawn[:size], drawn[size:]
    entries = []
    for number, (record, habit) in enumerate(zip(records, habits, strict=True)):
        worked = miscopied(record, dice) if habit == "miscopies" else record
        if habit in ("stranger", "copies"):
            worked = strangers.pop() if habit == "stranger" else records[number - 1]
        answers = key(exam, worked).items()
        cells = [(f, Typed(slipped(a, dice) if habit == "slips" else a)) for f, a in answers]
        entries.append(Entry("simulated", record.id, "", cells))
    result = grade_entries(Assignment(exam=exam, students=records), entries, [], Workers(jobs))
    named = {int(item.student) for item in result.review if item.kind == "copying"}
    found = sum(habits[number] == "copies" for number in named)
    copiers = habits.count("copies")
    counts = Counter(
        honest=size - copiers, wronged=len(named) - found, copiers=copiers, found=found
    )
    # Nothing is off for these classes as a whole, so any such row is a false alarm.
    return counts + Counter(alarms=any(item.kind == "class" for item in result.review))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--classes", type=int, default=5)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    for name, questions in EXAMS.items():
        seeds = range(1, options.classes + 1)
        counts = sum(
            (simulate(questions, options.students, seed, options.jobs) for seed in seeds), Counter()
        )
        print(
            f"{name}: {counts['wronged']} of {counts['honest']} honest students named, "
            f"{counts['found']} of {counts['copiers']} copiers found, "
            f"{counts['alarms']} of {options.classes} classes held for review"
        )


if __name__ == "__main__":
    main()
