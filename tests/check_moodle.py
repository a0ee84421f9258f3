"""Mark downloads from a real Moodle: python -m tests.check_moodle FOLDER.

FOLDER has the assignments `small` and `fr3`, each with its downloads. They are marked in a copy.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import trendsheet
from tests.lms_support import SALES, built
from tests.support import read_csv

LANGUAGES = ("en", "fr", "ar", "fa")
# Every attempt came after the deadline, and late work keeps half. 00414 submitted a blank one.
LATE = dict.fromkeys(["00411", "00412", "00413"], (1.5, "late"))
RESPONSES = LATE | {"00414": (0, "late"), "00415": (0, "absent")}
UPLOADS = {f"0041{k}": (3, "marked") for k in range(1, 6)}
MARKS = {
    **{f"small/responses-{language}.csv": RESPONSES for language in LANGUAGES},
    "small/submissions-flat.zip": UPLOADS,
    "small/submissions-in-folders.zip": UPLOADS,
    "fr3/responses-fr.csv": {"00412": (3, "marked"), "00413": (3, "marked")},
}
PARTICIPANTS = [f"student0{k}@example.com" for k in range(1, 6)]


def marking_faults(source, name, scratch):
    folder = shutil.copytree((source / name).parent, scratch / "exam")
    result = trendsheet.grade(folder, folder / Path(name).name)
    marks = {each.student: (each.total, each.status) for each in result.students}
    if marks != MARKS[name]:
        yield f"{marks}, not {MARKS[name]}"
    # An upload has no time, and a warning says so.
    yield from (each for each in result.warnings if name.endswith(".csv") or "no time" not in each)
    yield from (item.reason for item in result.review if item.kind not in ("late", "duplicate"))


def roster_faults(source, name, scratch):
    folder = built(scratch, SALES, roster=source / name)
    students = list(dict.fromkeys(row["student"] for row in read_csv(folder / "key.csv")))
    if students != PARTICIPANTS:
        yield f"{students}, not {PARTICIPANTS}"
    (scratch / "answers.csv").write_text(f"student,q1.slope\n{PARTICIPANTS[0]},2.79")
    results = trendsheet.grade(folder, scratch / "answers.csv").folder
    (row,) = read_csv(results / "moodle-grades.csv")
    if list(row.items())[:2] != [("Email address", PARTICIPANTS[0]), ("Full name", "Student 01")]:
        yield f"moodle-grades.csv has {row}"


def faults_of(check, source, name):
    with tempfile.TemporaryDirectory() as scratch:
        try:
            return [f"{name}: {fault}" for fault in check(source, name, Path(scratch))]
        except trendsheet.InputError as error:
            return [f"{name}: {error}"]


def main(source):
    checks = dict.fromkeys(MARKS, marking_faults)
    checks |= {f"small/participants-{language}.csv": roster_faults for language in LANGUAGES}
    faults = [each for name, check in checks.items() for each in faults_of(check, source, name)]
    print(*faults, f"{len(checks)} Moodle files checked, {len(faults)} faults", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
