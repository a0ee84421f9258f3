"""Check a JSON file of worked examples: python -m tests.check_cases FILE.

A case has a `question` table, the `answers` that its source prints, their `verdicts`, and
optionally `mistakes`, `exact` values and the `key`.
"""

import json
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from tests.support import Sheet


def disagreements(case):
    sheet = Sheet(case["question"])
    marks = sheet.mark(case["answers"])
    for column, wanted in (("verdict", "verdicts"), ("mistake", "mistakes")):
        for name, value in case.get(wanted, {}).items():
            if getattr(marks[name], column) != value:
                yield f"{name}: {getattr(marks[name], column)}, not {value}"
    for name, value in case.get("key", {}).items():
        if Fraction(marks[name].expected) != Fraction(value):
            yield f"{name}: the key has {marks[name].expected}, not {value}"
    for name, value in case.get("exact", {}).items():
        if abs(sheet.exact(name) - Fraction(value)) > Fraction(1, 10**6):
            yield f"{name}: exactly {float(sheet.exact(name))}, not {value}"


def main(path):
    cases = json.loads(Path(path).read_text(encoding="utf-8"), parse_float=Decimal)
    faults = [f"{case['id']}, {fault}" for case in cases for fault in disagreements(case)]
    print(*faults, f"{len(cases)} cases checked, {len(faults)} faults", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
