"""The figures of the class report. Absent and withdrawn students are in none of them."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from math import ceil, sqrt
from operator import truediv

from generator.assignment import Assignment
from generator.exam.marking import is_within, part_of
from grader.grade import ClassResult
from grader.marked_script import MarkedScript
from question_bank.core.rounding import sum_as_ratio
from question_bank.core.text import Text
from templates.results.report import Bar, Group, MistakeFigures, PartFigures, Report, TotalFigures

MOST_BARS = 20
MOST_MISTAKES = 10
SMALLEST_GROUP = 3
# The chance that a report calls any group harder or easier when none is.
FALSE_ALARMS = 0.05


@dataclass(frozen=True)
class _Split:
    """One way to divide the class: each student's group, and their share of the points."""

    names: Mapping[str, Text]
    shares: Mapping[str, list[float]]


def analysed(assignment: Assignment, result: ClassResult) -> Report:
    scripts = [script for script in result.scripts if script.marks and not script.is_withdrawn]
    totals = [each.total for each in result.students if each.marks and each.status != "withdrawn"]
    points = _points_by_part(scripts)
    return Report(
        maximum=assignment.maximum,
        marked=len(scripts),
        absent=sum(student.status == "absent" for student in result.students),
        review=len(result.review),
        summary=_summary(totals) if totals else None,
        bars=histogram(totals, assignment.maximum),
        parts=list(_parts(assignment, scripts, points)),
        mistakes=_mistakes(scripts),
        groups=_groups(list(_splits(assignment, scripts, points))),
    )


def _summary(totals: Sequence[Fraction]) -> TotalFigures:
    deviation = statistics.stdev(map(float, totals)) if len(totals) > 1 else 0.0
    middle = statistics.mean(totals), statistics.median(totals)
    return TotalFigures(*middle, deviation, min(totals), max(totals))


def histogram(totals: Sequence[Fraction], maximum: Fraction) -> list[Bar]:
    widths = (Fraction(10) ** power * first for power in count(-1) for first in (1, 2, 5))
    width = next(width for width in widths if maximum <= MOST_BARS * width)
    bars = max(1, ceil(maximum / width))
    counts = Counter(min(bars - 1, total // width) for total in totals)
    return [Bar(k * width, min(maximum, (k + 1) * width), counts[k]) for k in range(bars)]


def _points_by_part(scripts: Sequence[MarkedScript]) -> dict[str, list[float]]:
    cells: dict[str, list[list[Fraction]]] = defaultdict(lambda: [[] for _ in scripts])
    for index, script in enumerate(scripts):
        for mark in script.marks:
            cells[part_of(mark.field)][index].append(mark.points)
    return {part: [truediv(*sum_as_ratio(each)) for each in own] for part, own in cells.items()}


def _sums(points: Mapping[str, Sequence[float]]) -> list[float]:
    # Rounded, so that equal marks are equal floats.
    return [round(sum(each), 9) for each in zip(*points.values(), strict=True)]


def _parts(
    assignment: Assignment, scripts: Sequence[MarkedScript], points: Mapping[str, list[float]]
) -> Iterator[PartFigures]:
    exam, totals = assignment.exam, _sums(points)
    answered = Counter(
        part
        for s in scripts
        for part in {part_of(m.field) for m in s.marks if m.verdict != "blank"}
    )
    for exercise in scripts[0].record.exercises(exam) if scripts else ():
        for part in exercise.parts:
            name, most = (
                f"{exercise.question.id}.{part.name}",
                exercise.question.points_of(part.name),
            )
            if most and not exam.marking.drops(name):
                earned = statistics.fmean(points[name]) / float(most)
                blank = 1 - answered[name] / len(scripts)
                yield PartFigures(
                    name, part.prompt, earned, blank, _discrimination(points[name], totals)
                )


def _discrimination(part: Sequence[float], totals: Sequence[float]) -> float | None:
    """Against the rest of the exam: a part always correlates with a total that includes it."""
    rest = [round(total - own, 6) for own, total in zip(part, totals, strict=True)]
    return statistics.correlation(part, rest) if min(len(set(part)), len(set(rest))) > 1 else None


def _mistakes(scripts: Sequence[MarkedScript]) -> list[MistakeFigures]:
    students, parts = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
    for script in scripts:
        for mark in (mark for mark in script.marks if mark.mistake and mark.maximum):
            students[mark.mistake].add(script.student)
            parts[mark.mistake].add(part_of(mark.field))
    codes = sorted(students, key=lambda code: (-len(students[code]), code))[:MOST_MISTAKES]
    return [MistakeFigures(code, len(students[code]), sorted(parts[code])) for code in codes]


def _splits(
    assignment: Assignment, scripts: Sequence[MarkedScript], points: Mapping[str, list[float]]
) -> Iterator[_Split]:
    """By version; or, where every sheet is different, by the length and direction of a series."""
    records, marking = [script.record for script in scripts], assignment.exam.marking
    if assignment.versions and assignment.maximum:
        names = [Text("report.version", name=record.id) for record in records]
        yield _split(names, _sums(points), assignment.maximum)
    for question in () if assignment.versions else assignment.exam.question:
        own = _sums({part: each for part, each in points.items() if is_within(part, question.id)})
        issued, most = [record.issued[question.id] for record in records], marking.maximum(question)
        lengths = [max(map(len, each.series.values()), default=0) for each in issued]
        ways = ["falling" if each.truth.get("slope", 0) < 0 else "rising" for each in issued]
        if most:
            yield _split(
                [Text("report.length", question=question.id, count=n) for n in lengths], own, most
            )
            yield _split(
                [Text(f"report.direction.{w}", question=question.id) for w in ways], own, most
            )


def _split(names: Sequence[Text], points: Sequence[float], most: Fraction) -> _Split:
    shares = defaultdict[str, list[float]](list)
    for name, each in zip(names, points, strict=True):
        shares[repr(name)].append(each / float(most))
    return _Split({repr(name): name for name in names}, shares)


def _groups(splits: Sequence[_Split]) -> list[Group]:
    """A group's mean, against that of as many students picked from the class at random."""
    large = [[k for k, each in s.shares.items() if len(each) >= SMALLEST_GROUP] for s in splits]
    compared = [(split, keys) for split, keys in zip(splits, large, strict=True) if len(keys) > 1]
    tests = sum(1 if len(split.shares) == 2 else len(keys) for split, keys in compared)
    groups = []
    for split, keys in compared:
        everyone = [share for shares in split.shares.values() for share in shares]
        overall, variance = statistics.fmean(everyone), statistics.variance(everyone)
        reach = statistics.NormalDist().inv_cdf(1 - FALSE_ALARMS / (2 * tests))
        for key in sorted(keys, key=lambda key: (len(key), key)):
            shares = split.shares[key]
            error = sqrt(variance * (1 / len(shares) - 1 / len(everyone)))
            mean = statistics.fmean(shares)
            groups.append(Group(split.names[key], len(shares), mean, overall, reach * error + 1e-9))
    return groups
