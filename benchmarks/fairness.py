"""What simulated students earn: the honest, the idle, those who slip and those who err.

    python -m benchmarks.fairness [--variants 10] [--only KIND] [--rows honest,slips] [--show 3]

The students are in tests/students, and share no code with the product.
"""

import argparse
import tempfile
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path

from tests.students import measures
from tests.students.kinds import KINDS
from tests.students.pen import Habit
from tests.students.sitting import Sitting, field_of

MOST_WITHOUT_WORK, LEAST_AFTER_A_SLIP = Fraction(3, 10), Fraction(8, 10)


def grouped(results):
    groups = defaultdict(list)
    for each in results:
        groups[each.script.label].append(each)
    return groups


def gathered(measure, sittings):
    return [each for sitting in sittings for each in measure(sitting)]


def percent(part, whole):
    return f"{float(part / whole):4.0%}" if whole else "   -"


def mean_share(results):
    return percent(sum(each.share for each in results), len(results))


def commonest(names, most=4):
    return ", ".join(f"{name} {count}" for name, count in Counter(names).most_common(most))


def line(label, text):
    print(f"    {label:<52} {text}".rstrip())


def losses(results):
    failed = [each for each in results if each.lost]
    parts = [name for each in failed for name in {field_of(m).split(".")[0] for m in each.lost}]
    return f"{len(failed):4} of {len(results):<4} {commonest(sorted(parts))}"


def honest(sittings, habit=None):
    """Honest scripts that lose a mark, and where. Methods that lose none are not listed."""
    results = gathered(lambda sitting: measures.honest(sitting, habit=habit), sittings)
    groups = grouped(results)
    line(f"all, by {len(groups) - 1} methods", losses(results))
    for label, group in groups.items():
        if any(each.lost for each in group):
            line(label, losses(group))
    return [each for each in results if each.lost]


def exact(sittings):
    """Honest scripts with every digit kept that lose a mark."""
    return honest(sittings, Habit())


def forecast(sittings):
    """Forecasts moved by 0.5 that earn anything. A freehand reading may be half a square out."""
    results = gathered(measures.moved_forecasts, sittings)
    accepted = [each for each in results if each.share]
    line("all", f"{len(accepted):4} of {len(results)}")
    return accepted


def no_work(sittings):
    """The mean share of the question that is earned without work."""
    results = gathered(measures.no_work, [each for each in sittings if each.is_usual])
    line("all", mean_share(results))
    for label, group in grouped(results).items():
        line(label, mean_share(group))
    return [each for each in results if each.share > MOST_WITHOUT_WORK]


def slips(sittings):
    """One slip: the share that keep 80% or more, and the count that keep everything."""
    found = [measures.slips(each) for each in sittings if each.is_usual]
    results = [marked for each in found for marked in each.marked]
    for label, group in {"all": results, **grouped(results)}.items():
        kept = percent(sum(each.share >= LEAST_AFTER_A_SLIP for each in group), len(group))
        line(label, f"{kept} of {len(group):<4} everything {sum(not e.lost for e in group)}")
    stuck, unseen = sum(len(e.stuck) for e in found), sum(len(e.unseen) for e in found)
    line("left out", f"{stuck} cannot go on, {unseen} within rounding")
    return [each for each in results if not LEAST_AFTER_A_SLIP <= each.share < 1]


def errors(sittings):
    """Classic errors: rightly named, given another name, losing nothing, and their codes."""
    failed = []
    for label, group in grouped(gathered(measures.errors, sittings)).items():
        code = measures.code_of(label)
        named = percent(sum(code in each.codes for each in group), len(group))
        other = sum(bool(each.codes - {code}) for each in group)
        free = sum(not each.lost for each in group)
        codes = commonest(name for each in group for name in sorted(each.codes))
        line(label, f"{named} of {len(group):<4} other {other:<3} free {free:<3} {codes}")
        failed += [each for each in group if each.codes != {code}]
    return failed


def guesses(sittings):
    """The share of the guessed parts that a fixed rule earns."""
    results = gathered(measures.guesses, [each for each in sittings if each.is_usual])
    for label, group in grouped(results).items():
        line(label, f"{mean_share(group)} of {len(group)}")
    return []


ROWS = {row.__name__: row for row in (honest, forecast, no_work, slips, errors, guesses, exact)}


def show(result, sittings):
    script = result.script
    sitting = next(s for s in sittings if any(script.sheet is sheet for sheet in s.sheets))
    print(f"\n      {sitting}, student {script.sheet.student}: {float(result.share):.0%}")
    print(f"      {script.label}. {script.detail}")
    for name, values in script.sheet.series.items():
        print(f"      {name} = [{', '.join(map(str, values))}]")
    if pen := script.pen:
        others = [f"{s}: {way}" for s, way in pen.ways.items() if way != pen.known_ways[s][0]]
        print(f"      {pen.habit}; {'; '.join(others) or measures.USUAL}")
    for mark in result.marks:
        verdict = f"{mark.verdict} {mark.mistake}".strip()
        points = f"{float(mark.points):.2f}/{float(mark.maximum):.2f}"
        key = "" if mark.verdict == "correct" else f"key {mark.expected}"
        text = f"{field_of(mark):<14} {mark.given:<10} {verdict:<15} {points} {key} {mark.note}"
        print(f"        {text}".rstrip())
    print()


def measure(kind, scheme, options):
    with tempfile.TemporaryDirectory() as scratch:
        sittings = [
            Sitting(Path(scratch, str(i)), kind, setting, options.variants, scheme, options.seed)
            for i, setting in enumerate(KINDS[kind].settings)
            if options.setting in str(setting)
        ]
        print(f"{kind}, scheme {scheme}: {len(sittings)} settings of {options.variants} variants")
        for row in options.rows:
            print(f"  {row}")
            chosen = ROWS[row](sittings)
            for result in [e for e in chosen if options.label in e.script.label][: options.show]:
                show(result, sittings)


def some_of(known):
    def names(text):
        if unknown := set(text.split(",")) - set(known):
            raise argparse.ArgumentTypeError(f"{min(unknown)} is none of {', '.join(known)}")
        return text.split(",")

    return names


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    schemes, rows = ["answers", "method"], [row for row in ROWS if row != "exact"]
    parser.add_argument("--variants", type=int, default=10, help="for each setting")
    parser.add_argument("--only", type=some_of(KINDS), default=list(KINDS), metavar="KIND")
    parser.add_argument("--setting", default="", help="only settings that hold this text")
    parser.add_argument("--rows", type=some_of(ROWS), default=rows, help=",".join(ROWS))
    parser.add_argument("--scheme", type=some_of(schemes), default=schemes)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show", type=int, default=0, help="failing scripts of each table")
    parser.add_argument("--label", default="", help="show only scripts whose line holds this text")
    options = parser.parse_args()
    for row in options.rows:
        print(f"{row}: {ROWS[row].__doc__}")
    for scheme in options.scheme:
        for kind in options.only:
            measure(kind, scheme, options)


if __name__ == "__main__":
    main()
