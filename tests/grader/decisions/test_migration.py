"""`decided-1` is a course as release 2adbc2a left it, and `decided-2` the same in format 2."""

import itertools
import json
import multiprocessing
import os
import shutil
import signal
import sys
from contextlib import closing
from pathlib import Path

import pytest

import trendsheet
from tests.grader.decisions.course import RIGHT
from tests.support import snapshot
from tests.web_support import HOUR, Class

FIXTURES = Path(__file__).parents[2] / "fixtures"
# As that release marked them. 1002 handed in under an extension, and 1003 only saved a draft.
RELEASED = {"1001": 1.5, "1002": 2, "1003": 0, "1004": 1.25, "1005": 2, "1006": 0, "1007": 1.75}
COMMENTS = ["Digits swapped", "Nearly", "Excused", "Absent", "", ""]


def copy_of(name, folder):
    return Path(shutil.copytree(FIXTURES / name, folder))


def check_is_whole(folder):
    graded = trendsheet.grade(folder, folder / "answers.csv")
    assert {each.student: each.total for each in graded.students} == RELEASED
    assert graded.review == [] and "1003" in graded.warnings[0]
    assert [each.comment for each in trendsheet.history(folder).decisions] == COMMENTS


def test_format_1_marks_to_the_same_points_before_and_after_it_is_migrated(tmp_path):
    folder = copy_of("decided-1", tmp_path / "exam")
    before = snapshot(folder)
    for _ in range(2):
        check_is_whole(folder)
        assert json.loads((folder / "overrides.json").read_bytes())["format"] == 2
    after = snapshot(folder)
    assert all(after[name] == before[name] for name in ("assignment.json", "homework.sqlite"))


def test_its_marks_return_to_review_even_if_the_very_first_run_has_new_work(tmp_path):
    folder = copy_of("decided-1", tmp_path / "exam")
    site = Class(folder)
    site.now += 4 * HOUR
    with closing(site.course.store):
        assert site.course.standing("1002").is_extended
        assert site.hand_in(RIGHT, "1001").status_code == 303
    answers = folder / "answers.csv"
    answers.write_text(answers.read_text().replace("2.97", "2.79") + "1006,2027-01-14,12.57,2.79")
    graded = trendsheet.grade(folder, answers)
    assert [each.student for each in graded.students if each.is_held] == ["1001", "1004", "1006"]
    assert {each.student: each.total for each in graded.students} == RELEASED


def test_and_if_the_key_is_corrected_before_that_run(tmp_path):
    folder = copy_of("decided-1", tmp_path / "exam")
    exam = folder / "exam.toml"
    exam.write_text(f"{exam.read_text()}[marking]\ntolerance = 0.2")
    trendsheet.build(exam, folder, roster=folder / "roster.csv", format="none")
    graded = trendsheet.grade(folder, folder / "answers.csv")
    assert [each.student for each in graded.students if each.is_held] == ["1001", "1004"]


def test_a_decision_before_the_first_run_disturbs_no_other(tmp_path):
    folder = copy_of("decided-1", tmp_path / "exam")
    trendsheet.decide(folder, "1004", "deadline", "2027-02-01")
    graded = trendsheet.grade(folder, folder / "answers.csv")
    assert {each.student: each.total for each in graded.students} == RELEASED and not graded.review


def _upgrade_and_die(folder, count):
    """At the count-th touch of a file in the folder, with no chance to tidy up."""
    touches = itertools.count()

    def watch(event, arguments):
        is_touch = event in ("open", "os.rename", "os.remove", "os.link", "sqlite3.connect")
        if is_touch and str(folder) in str(arguments[0]) and next(touches) == count:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(watch)
    Class(folder).course.store.close()
    trendsheet.grade(folder, folder / "answers.csv")


@pytest.mark.skipif(sys.platform == "win32", reason="it needs fork and SIGKILL")
def test_a_kill_at_any_point_of_the_migration_loses_nothing(tmp_path):
    formats = set()
    for count in itertools.count():
        folder = copy_of("decided-1", tmp_path / str(count))
        fork = multiprocessing.get_context("fork")
        process = fork.Process(target=_upgrade_and_die, args=(folder, count))
        process.start()
        process.join()
        if process.exitcode == 0:
            break
        assert process.exitcode == -signal.SIGKILL
        formats.add(json.loads((folder / "overrides.json").read_bytes())["format"])
        check_is_whole(folder)
    assert formats == {1, 2}


def test_format_2_marks_as_it_did(tmp_path):
    folder = copy_of("decided-2", tmp_path / "exam")
    graded = trendsheet.grade(folder, folder / "answers.csv")
    assert [(each.student, each.scaled, each.status) for each in graded.students] == [
        ("1001", 15, "marked"),
        ("1002", 15, "marked"),  # Half a point was taken off.
        ("1003", 20, "marked"),  # The accepted draft.
        ("1004", 12.5, "marked"),  # A higher mark was undone.
        ("1005", 20, "marked"),  # Late, and excused.
        ("1006", 0, "withdrawn"),
        ("1070", 17.5, "marked"),  # Once 1007.
    ]
