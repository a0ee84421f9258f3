"""A folder that the release before method marks built and marked. It is never made again."""

import shutil
from pathlib import Path

import pytest

import trendsheet
from tests.support import read_csv, write_roster

ISSUED = Path(__file__).parents[1] / "fixtures" / "issued"


@pytest.fixture
def folder(tmp_path):
    """With a late student, 03."""
    out = Path(shutil.copytree(ISSUED, tmp_path / "exam"))
    roster = write_roster(tmp_path / "roster.csv", ["01", "02", "03"])
    assert trendsheet.build(out / "exam.toml", out, roster=roster, format="html").added == ["03"]
    return out


def parts(rows, student):
    return [(row["field"], row["points"]) for row in rows if row["student"] == student]


def test_a_late_student_gets_the_same_parts_and_points(folder):
    before, after = read_csv(ISSUED / "key.csv"), read_csv(folder / "key.csv")
    assert parts(after, "03") == parts(after, "01") == parts(before, "01")
    assert [row["answer"] for row in after[: len(before)]] == [row["answer"] for row in before]
    assert all(row["also"] is not None for row in after)
    assert read_csv(folder / "data.csv")[:30] == read_csv(ISSUED / "data.csv")
    assert "scheme" not in (folder / "assignment.json").read_text("utf-8")


def test_it_marks_as_it_did(folder):
    """01 has the printed key, and 02 keeps the follow-through from an invented line."""
    trendsheet.grade(folder, folder / "answers.csv")
    assert read_csv(folder / "results" / "marks.csv")[:2] == read_csv(ISSUED / "marks.csv")
