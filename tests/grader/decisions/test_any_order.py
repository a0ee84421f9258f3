"""Whatever happens to a course, in whatever order, against a model that shares no code with it."""

import itertools
import os
import random
from contextlib import closing
from dataclasses import dataclass, field
from datetime import timedelta
from fractions import Fraction

import pytest

import trendsheet
from tests.grader.decisions.course import DRAWN, Course
from tests.support import read_csv, write_csv
from tests.web_support import DUE, Class

FIELDS = ("q1.intercept", "q1.slope")
FILES = ("a.csv", "b.csv")
KINDS = ("right", "right", "wrong", "unreadable")
TERMS, STEPS = int(os.environ.get("TRENDSHEET_TERMS", "10")), 50
DAY = timedelta(days=1)
SCHEMES = {
    "deadline": (DUE, DUE + 2 * DAY),
    "late": (Fraction(0), Fraction(1, 2)),
    "counts": ("latest", "first", "best"),
    "wrong": (Fraction(0), Fraction(1, 4)),
    "rule": ("", "", "drop", "give"),
    "points": tuple({"q1.intercept": 1, "q1.slope": worth} for worth in (1, 3)),
}


@dataclass(frozen=True)
class Work:
    time: object
    sheet: int  # How many retakes came before it.
    kinds: tuple
    texts: tuple
    file: str = ""


@dataclass
class Person:
    id: str
    name: str
    sheet: int = 0
    former: str = ""
    work: list = field(default_factory=list)
    draft: dict = field(default_factory=dict)


@dataclass
class Decided:
    number: int
    person: Person
    what: str
    value: object
    comment: str
    basis: object = None
    is_undone: bool = False


class Model:
    """The manual's rules, written out plainly."""

    def __init__(self):
        self.people, self.decided, self.left_off = [], [], set()
        self.deadline, self.late, self.counts = DUE, Fraction(0), "latest"
        self.points, self.wrong, self.rule = dict.fromkeys(FIELDS, 1), Fraction(0), ""

    def in_force(self, person):
        latest = {d.what: d for d in self.decided if d.person is person and not d.is_undone}
        return {what: each for what, each in latest.items() if each.value != "auto"}

    def work(self, person):
        given = [each for each in person.work if each.file not in self.left_off]
        return sorted(given, key=lambda each: each.file)

    def maxima(self):
        return self.points | ({"q1.slope": 0} if self.rule == "drop" else {})

    def automatic(self, work):
        shares = {"right": 1, "wrong": self.wrong}
        kinds = dict(zip(FIELDS, work.kinds if work else ("blank", "blank"), strict=True))
        kinds |= {"q1.slope": "right"} if self.rule == "give" else {}
        return {f: shares.get(kinds[f], 0) * most for f, most in self.maxima().items()}

    def is_late(self, person, work):
        decided = self.in_force(person)
        due = max(self.deadline, decided["deadline"].value if "deadline" in decided else DUE - DAY)
        return work is not None and "late" not in decided and work.time > due

    def counted(self, person):
        work, chosen = self.work(person), self.in_force(person).get("attempt")
        if chosen and chosen.value in work:
            return chosen.value
        pool = [each for each in work if not self.is_late(person, each)] or work
        again = self.in_force(person).get("extra_attempts")
        is_new = [each for each in work if again and each not in again.basis]
        newest = max((each.sheet for each in work), default=0)

        def rank(each):
            if self.counts == "best":
                return sum(self.automatic(each).values()), each.time
            stands = each.sheet == newest and (not is_new or each in is_new)
            return stands, each.time.timestamp() * (-1 if self.counts == "first" else 1)

        return max(pool, key=rank, default=None)

    def basis(self, person, what):
        """All that a decision rests on."""
        if what in ("late", "attempt", "status", "extra_attempts"):
            return set(self.work(person))
        work, decided = self.counted(person), self.in_force(person)
        if what == "deadline":
            return None
        if not (work or decided.keys() & {*FIELDS, "total"}):
            return "absent"
        texts = dict(zip(FIELDS, work.texts if work else ("", ""), strict=True))
        automatic, maxima = self.automatic(work), self.maxima()
        if what in FIELDS:
            return texts[what], automatic[what], maxima[what]
        share = self.late if self.is_late(person, work) else 1
        by_hand = {f: decided[f].value for f in (*FIELDS, "total") if f in decided and f != what}
        whole = texts, sum(automatic.values()), sum(maxima.values()), by_hand
        return (*whole, share, set(self.work(person))) if what == "total" else whole

    def is_outdated(self, person):
        def has_changed(what, then):
            now = self.basis(person, what)
            if what in ("extra_attempts", "deadline") or self.maxima().get(what) == 0:
                return False
            return not now <= then if what == "status" else now != then

        return any(has_changed(what, d.basis) for what, d in self.in_force(person).items())

    def total(self, person):
        """None for an absence."""
        work, decided = self.counted(person), self.in_force(person)
        if not (work or decided.keys() & {*FIELDS, "total"}):
            return None
        points = self.automatic(work)
        points |= {f: decided[f].value for f in FIELDS if f in decided and self.maxima()[f]}
        total = sum(points.values()) * (self.late if self.is_late(person, work) else 1)
        total = decided["total"].value if "total" in decided else total
        return total + (decided["bonus"].value if "bonus" in decided else 0)


class Term:
    def __init__(self, folder, dice):
        self.folder, self.dice, self.model, self.serial = folder, dice, Model(), itertools.count(1)
        self.course = Course(self.folder, questions=DRAWN, students=2)
        self.model.people = [Person(row["id"], row["name"]) for row in self.course.roster]
        self.files, self.out_of = {}, None
        self.build()
        self.site = Class(self.course.out)
        self.site.now = DUE - timedelta(hours=6)

    def somebody(self):
        return self.dice.choice(self.model.people)

    def build(self):
        model = self.model
        self.course.roster = [
            {"id": p.id, "name": p.name, "former id": p.former, "retake": p.sheet or ""}
            for p in model.people
        ]
        lines = [
            f'[hand_in]\ndeadline = {model.deadline.isoformat()}\ncounts = "{model.counts}"',
            f'late = {float(model.late)}\n[homework]\nattempts = 2\nsolutions = "on_release"',
            f"[marking]\nwrong = {float(model.wrong)}",
            f'{model.rule} = ["q1.slope"]' if model.rule else "",
            f"out_of = {self.out_of}" if self.out_of else "",
        ]
        points = f"points = {{ slope = {model.points['q1.slope']} }}"
        self.course.build("\n".join(lines), DRAWN + points)

    def new_work(self, person, file=""):
        """Wrong numbers are far from any key, and no two are alike."""
        kinds = self.dice.choice(KINDS), self.dice.choice([*KINDS, "blank"])
        self.site.now += timedelta(minutes=1)
        serial, right = next(self.serial), self.course.right(person.id)
        typed = [
            # Trailing zeros tell one right answer from another, as other working would.
            {"right": right[f] + "0" * (serial % 2), "wrong": f"{7001 + 13 * serial + 500 * k}.5"}
            | {"unreadable": f"see page {serial} or {serial + 1}", "blank": ""}
            for k, f in enumerate(FIELDS)
        ]
        texts = tuple(each[kind] for each, kind in zip(typed, kinds, strict=True))
        return Work(self.site.now, person.sheet, kinds, texts, file)

    def a_row_comes_in_a_file(self):
        file, corrects = self.dice.choice(FILES), self.dice.random() < 0.5
        person, rows = self.somebody(), self.files.setdefault(file, {})
        for old in [each for each in person.work if corrects and each.file == file][-1:]:
            person.work.remove(old)
            del rows[old]
        work = self.new_work(person, file)
        codes = {row["student"]: row["variant"] for row in read_csv(self.course.out / "key.csv")}
        person.work.append(work)
        about = {"student": person.id, "version": codes[person.id], "time": work.time.isoformat()}
        rows[work] = about | dict(zip(FIELDS, work.texts, strict=True))
        write_csv(self.folder / file, list(rows.values()))

    def a_file_is_left_off_or_named_again(self):
        self.model.left_off = {file for file in FILES if self.dice.random() < 0.3}

    def a_student_works_online(self):
        person = self.somebody()
        work = self.new_work(person)
        self.site.course.rules()
        answers, before = dict(zip(FIELDS, work.texts, strict=True)), self.site.attempts(person.id)
        self.site.hand_in(answers, person.id, self.dice.choice(["save", "insist", "insist"]))
        person.draft = {name: text for name, text in answers.items() if text}
        if len(self.site.attempts(person.id)) > len(before):
            person.work.append(work)

    def time_passes(self):
        self.site.now += timedelta(hours=7)

    def the_scheme_changes(self):
        key = self.dice.choice(list(SCHEMES))
        setattr(self.model, key, self.dice.choice(SCHEMES[key]))
        self.out_of = self.dice.choice([None, 20])
        self.build()

    def the_roster_is_edited(self):
        edit = self.dice.choice(["joins", "id", "retake", "order"])
        person, people, serial = self.somebody(), self.model.people, next(self.serial)
        if edit == "joins" and len(people) < 3:
            people.append(Person(str(3000 + serial), f"Student {serial + 10}"))
        elif edit == "id":
            person.id, person.former = str(5000 + serial), person.id
        elif edit == "retake":
            person.sheet, person.draft = person.sheet + 1, {}
        else:
            people.reverse()
        self.build()

    def a_mark_is_given(self):
        what, by = map(self.dice.choice, ([*FIELDS, "total", "bonus"], ["command", "file", "page"]))
        value = self.dice.choice([Fraction(0), Fraction(1, 2), Fraction(1), "auto"])
        person = self.somebody()
        earlier = [d.value for d in self.model.decided if (d.person, d.what) == (person, what)]
        # A file that repeats an earlier mark may be an old one, and is not simply obeyed.
        by = "command" if by == "file" and value in earlier else by
        self.decide(person, what, value, value if value == "auto" else str(float(value)), by)

    def a_matter_is_decided(self):
        what = self.dice.choice(["late", "deadline", "extra_attempts", "attempt", "status"])
        takes_back, by = self.dice.random() < 0.3, self.dice.choice(["command", "page"])
        person, until = self.somebody(), self.model.deadline + DAY
        work = self.model.work(person)
        values = {
            "late": ("excused",) * 2,
            "status": ("withdrawn",) * 2,
            "extra_attempts": (1, "1"),
        }
        values |= {"deadline": (until, until.isoformat())}
        values |= {"attempt": (work[0], "1") if work else ("auto", "auto")}
        self.decide(person, what, *(("auto", "auto") if takes_back else values[what]), by)

    def decide(self, person, what, value, text, by):
        comment = f"Comment {next(self.serial)}"
        if by == "command":
            self.course.decide(person.id, what, text, comment=comment)
        elif by == "page":
            reply = self.site.order(
                f"decide?id={person.id}", what=what, value=text, comment=comment
            )
            assert reply.status_code == 303
        else:
            self.grade(overrides=self.course.overrides(f"{person.id},{what},{text},{comment}"))
        number = trendsheet.history(self.course.out).decisions[-1].number
        self.model.decided.append(Decided(number, person, what, value, comment))
        self.model.decided[-1].basis = self.model.basis(person, what)

    def a_decision_is_undone(self):
        if standing := [each for each in self.model.decided if not each.is_undone]:
            decided = self.dice.choice(standing)
            decided.is_undone = True
            trendsheet.undo(self.course.out, decided.number)

    def review_is_cleared(self):
        """Otherwise everybody would soon be in review, and no mark be compared."""
        for person in filter(self.model.is_outdated, self.model.people):
            for what in sorted(self.model.in_force(person).keys() - {"deadline", "extra_attempts"}):
                self.decide(person, what, "auto", "auto", "command")

    def grade(self, **options):
        named = [self.folder / name for name in sorted(self.files.keys() - self.model.left_off)]
        return self.course.grade(*named, self.course.out / "answers-template.csv", **options)

    def every_mark_is_right_or_held_for_review(self):
        model, results = self.model, {each.student: each for each in self.grade().students}
        exported = {
            row["ID number"]: [*row.values()][-1] for row in self.course.table("moodle-grades")
        }
        in_review = {item.student for item in self.course.graded.review}
        about_class = any(item.kind == "class" for item in self.course.graded.review)
        for person in model.people:
            result, total = results[person.id], model.total(person)
            if model.is_outdated(person):
                assert person.id in in_review and person.id not in exported
                continue
            assert (result.total if result.marks else None) == total
            if total is None or "status" in model.in_force(person):
                assert person.id not in exported
            elif person.id in exported:
                scale = Fraction(self.out_of, sum(model.maxima().values())) if self.out_of else 1
                assert abs(float(exported[person.id]) - total * scale) <= 0.00501
            else:
                assert about_class, "a mark is held back for no reason"

    def nothing_has_gone(self):
        self.site.course.rules()
        listed = [(row["student"], row["time"]) for row in self.course.table("attempts")]
        for person in self.model.people:
            times = [each.time.isoformat(" ") for each in self.model.work(person)]
            assert sorted(time for id, time in listed if id == person.id) == sorted(times)
            assert self.site.course.store.account(person.id).draft == person.draft
        stored = trendsheet.history(self.course.out).decisions
        for each in self.model.decided:
            kept = stored[each.number - 1]
            assert (kept.student, kept.what, kept.comment) == (
                each.person.id,
                each.what,
                each.comment,
            )
            assert (kept.state == "undone") == each.is_undone


@pytest.mark.parametrize("seed", range(TERMS))
def test_a_term_in_any_order(tmp_path, seed):
    dice = random.Random(seed)
    term = Term(tmp_path, dice)
    events = {
        term.a_row_comes_in_a_file: 4,
        term.a_file_is_left_off_or_named_again: 1,
        term.a_student_works_online: 3,
        term.time_passes: 1,
        term.the_scheme_changes: 4,
        term.the_roster_is_edited: 2,
        term.a_mark_is_given: 5,
        term.a_matter_is_decided: 3,
        term.a_decision_is_undone: 1,
        term.review_is_cleared: 3,
    }
    with closing(term.site.course.store):
        for event in dice.choices(list(events), list(events.values()), k=STEPS):
            print(event.__name__)
            event()
            term.every_mark_is_right_or_held_for_review()
            term.nothing_has_gone()
