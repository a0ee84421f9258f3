"""What is off for a whole file or class, and so is more likely our fault than the students'."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import isclose

from generator.errors import quoted
from generator.exam.marking import is_within, part_of
from grader.marking.marker import Mark
from grader.scripts.entries import Entry
from question_bank.exercise import Exercise
from question_bank.fields.choices import ChoiceField
from question_bank.pool import in_pool, names_in, on_sheet
from question_bank.sheet_data import SheetData
from templates.text.words import Words

# By field, the item that was asked there and the option that was picked. Both are shuffled.
Picks = Mapping[str, tuple[str, str]]
WHY = "may belong to another exam's folder, or the ids may not be beside their own answers"
MISSED = ("wrong", "unreadable")
# A script is off when so few of its numbers are right. A file needs this many of each to tell.
MOST_RIGHT, FEWEST_IN_FILE, FEWEST_NUMBERS = 0.1, 3, 6
LUCK = 0.25  # The share of a few numbers that may be right on the wrong sheets.
# Without numbers, a file is off when no more of so many choices are right.
GUESSING, FEWEST_CHOICES = 0.4, 30
CHANCE_STRETCHES = 0.001  # Of rows that are off, in one file.
# A column holds another field when it fits that one for this share of the students.
SWAPPED, FEWEST_SWAPPED = 0.6, 2
# A part is in doubt when this share of so many students miss it in one way, or in any way.
ALIKE, FEWEST_ALIKE = 0.8, 5
ANYHOW, FEWEST_ANYHOW = 0.95, 10
FACTORS = {-1: "with the wrong sign", 100: "100 times too large", 0.01: "100 times too small"}
FACTORS |= {10: "10 times too large", 0.1: "10 times too small", 1000: "1000 times too large"}


@dataclass(frozen=True)
class Answered:
    """One student's answers in one entry, without those that the instructor has seen to."""

    student: str
    entry: Entry
    marks: Mapping[str, Mark]
    picks: Picks
    issued: Mapping[str, SheetData]

    def in_class(self, name: str) -> str:
        """The same field of another alternative is another matter."""
        return in_pool(name, self.issued[name.partition(".")[0]])


@dataclass(frozen=True)
class Fault:
    subject: str  # A file or a part.
    reason: str
    concerned: Sequence[Answered]


def picks(exercises: Sequence[Exercise], marks: Sequence[Mark], words: Words) -> Picks:
    found, read = {}, {mark.field: mark.read for mark in marks}
    for exercise in exercises:
        for field in (f for f in exercise.fields if f.prompt and isinstance(f, ChoiceField)):
            name, asked = exercise.full_name(field), field.prompt.text if field.prompt else ""
            if option := field.options.get(read.get(name, "")):
                item = asked if isinstance(asked, str) else words.plain(asked)
                found[name] = item, words.plain(option)
    return found


def faults(answered: Sequence[Answered]) -> list[Fault]:
    files = defaultdict[str, list[Answered]](list)
    # A scanned page has its sheet's code, and its boxes have no columns to swap.
    for each in (each for each in answered if each.entry.origin and not each.entry.paper):
        # A table stands for itself, and students' own files for the folder that holds them.
        files[each.entry.bundle if each.entry.path else each.entry.origin].append(each)
    found = [
        fault
        for name, own in files.items()
        if (fault := _swapped(name, own) or _fits_nothing(name, own, len(own) < len(answered)))
    ]
    explained = {id(each) for fault in found for each in fault.concerned}
    return [*found, *_missed_parts([each for each in answered if id(each) not in explained])]


def _fits_nothing(name: str, file: Sequence[Answered], has_company: bool) -> Fault | None:
    scores = [(each, *_numbers_right(each)) for each in file]
    scores = [(each, right, count) for each, right, count in scores if count]
    are_off = [right <= MOST_RIGHT * count for _, right, count in scores]
    right, numbers = sum(score[1] for score in scores), sum(score[2] for score in scores)
    is_most = sum(are_off) >= max(FEWEST_IN_FILE, ALIKE * len(scores))
    # A make-up for a few students is a table of its own beside the class's.
    is_make_up = has_company and not file[0].entry.path and numbers > 1 and right <= LUCK * numbers
    if not numbers:
        return _as_by_guessing(name, file)
    if is_make_up or (is_most and numbers >= FEWEST_NUMBERS):
        few = f"{right} of its {numbers} numbers are right"
        return Fault(name, f"Nothing in this file fits: {few}. It {WHY}.", file)
    # One lucky number must not cut a stretch in two, so half right is tried as off first.
    for off in ([2 * right <= count for _, right, count in scores], are_off):
        stretch = [scores[index] for index in _unlikely_stretch(off)]
        if stretch and sum(s[1] for s in stretch) <= LUCK * sum(s[2] for s in stretch):
            rows = f"the {len(stretch)} scripts from {stretch[0][0].entry.source} on"
            return Fault(name, f"Nothing fits in {rows}. They {WHY}.", [s[0] for s in stretch])
    return None


def _as_by_guessing(name: str, file: Sequence[Answered]) -> Fault | None:
    verdicts = [m.verdict for each in file for m in each.marks.values() if m.field in each.picks]
    right, count = verdicts.count("correct"), len(verdicts)
    if count < FEWEST_CHOICES or len(file) < FEWEST_IN_FILE or right > GUESSING * count:
        return None
    few = f"{right} of its {count} choices are right, as by guessing"
    return Fault(name, f"Nothing in this file fits: {few}. It {WHY}.", file)


def _numbers_right(answered: Answered) -> tuple[int, int]:
    """And how many there are. A choice is right too often by luck to tell anything."""
    numbers = [m.verdict for m in answered.marks.values() if _number(m.read) is not None]
    return numbers.count("correct") + numbers.count("imprecise"), len(numbers)


def _unlikely_stretch(are_off: Sequence[bool]) -> list[int]:
    """The longest run of rows that are off, unless weak students could stand so by chance."""
    runs = (
        list(run) for is_off, run in groupby(range(len(are_off)), are_off.__getitem__) if is_off
    )
    longest = max(runs, key=len, default=[])
    share = (sum(are_off) - len(longest) + 1) / (len(are_off) - len(longest) + 2)
    is_unlikely = len(are_off) * share ** len(longest) < CHANCE_STRETCHES
    return longest if len(longest) >= FEWEST_ALIKE and is_unlikely else []


def _swapped(name: str, file: Sequence[Answered]) -> Fault | None:
    found = list(_swaps(file, FEWEST_SWAPPED))
    by_alternative = defaultdict[str, list[Answered]](list)
    for each in file:
        for alternative in {*names_in(each.issued)} - each.issued.keys():
            by_alternative[alternative].append(each)
    for alternative, own in sorted(by_alternative.items()):
        # A pool makes many small groups, and in one of them two students may agree by chance.
        swaps = _swaps(own, FEWEST_IN_FILE)
        found += [swap for swap in swaps if is_within(swap[0], on_sheet(alternative))]
    if not found:
        return None
    said = [f"{field} fit {other}" for field, other in dict.fromkeys(found)]
    listed = "; ".join(said[:4]) + ("; and more" if len(said) > 4 else "")
    return Fault(name, f"Its columns seem to be swapped: the answers under {listed}.", file)


def _swaps(group: Sequence[Answered], fewest: int) -> Iterator[tuple[str, str]]:
    """Each field whose answers are those of another, with that other."""
    missed = Counter(f for each in group for f, m in each.marks.items() if m.verdict in MISSED)
    enough = max(fewest, SWAPPED * len(group))
    for field in (f for f, count in missed.items() if count >= enough):
        fitting = Counter(other for each in group for other in _also_fits(each, field))
        for other, count in fitting.most_common(1):
            # Students do copy one answer into another box. Then that other one is right.
            if count >= enough and missed[other] >= count * SWAPPED:
                yield field, other


def _also_fits(answered: Answered, field: str) -> Iterator[str]:
    mark = answered.marks.get(field)
    if mark is None or mark.verdict not in MISSED:
        return
    text, value = mark.read or mark.given, _number(mark.read or mark.given)
    for other in (each for each in answered.marks.values() if each is not mark):
        expected = _number(other.expected) if value is not None else None
        if value is not None and expected is not None:
            if isclose(value, expected, rel_tol=0.002, abs_tol=0.011):
                yield other.field
        elif len(text) > 1 and text.casefold() == other.expected.casefold():
            yield other.field


def _missed_parts(answered: Sequence[Answered]) -> Iterator[Fault]:
    # By part and item: each student's answers to it.
    groups = defaultdict[tuple[str, str], dict[int, list[Mark]]](lambda: defaultdict(list))
    for index, each in enumerate(answered):
        for field, mark in each.marks.items():
            item = each.picks[field][0] if field in each.picks else ""
            groups[each.in_class(part_of(field)), item][index].append(mark)
    for (part, item), by_student in groups.items():
        missed = {k: own for k, marks in by_student.items() if (own := _mostly_missed(marks))}
        count = len(by_student)
        if len(missed) < max(FEWEST_ALIKE, ALIKE * count):
            continue
        ways = Counter(w for k, own in missed.items() for w in _ways(own, answered[k].picks))
        way, alike = next(iter(ways.most_common(1)), ("", 0))
        if alike < max(FEWEST_ALIKE, ALIKE * count):
            way, alike = "miss it", len(missed)
            if alike < max(FEWEST_ANYHOW, ANYHOW * count):
                continue
        asked = quoted(item) if item else "this part"
        reason = (
            f"Of {count} students who answer {asked}, {alike} {way}. Check its wording and key."
        )
        yield Fault(part, reason, [answered[k] for k in missed])


def _mostly_missed(marks: Sequence[Mark]) -> list[Mark]:
    missed = [mark for mark in marks if mark.verdict in MISSED and mark.points < mark.maximum]
    return missed if 2 * len(missed) >= len(marks) else []


def _ways(missed: Sequence[Mark], picked: Picks) -> list[str]:
    """Each way in which one student went wrong, worded for many."""
    ways = []
    for mark in missed:
        value, expected = _number(mark.read), _number(mark.expected)
        if mark.mistake:
            ways.append(f"make the mistake {mark.mistake}")
        if mark.verdict == "unreadable":
            ways.append("give something that cannot be read")
        elif mark.field in picked:
            ways.append(f"choose {quoted(picked[mark.field][1])}")
        else:
            ways.append(f"give {quoted(mark.read)}")
        if value and expected:
            near = (
                how for by, how in FACTORS.items() if isclose(value / expected, by, rel_tol=0.02)
            )
            ways += [f"give the answer {how}" for how in near]
    return list(dict.fromkeys(ways))


def _number(text: str) -> float | None:
    """No mark depends on these floats."""
    try:
        return float(text) if text[-1:].isdigit() else None
    except ValueError:
        return None
