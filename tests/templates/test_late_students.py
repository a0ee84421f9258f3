import pytest

from tests.support import read_csv
from tests.templates.printed import built, pages_of

EXAM = 'seed = 1\n[[question]]\nkind = "least_squares"\nask = ["sum_y"]\n'


def build(folder, students, exam=EXAM):
    """The text of the grid, and how many documents each stage had to make."""
    made = {}
    out = built(folder, exam, ["Student"] * students, progress=lambda s, _, n: made.update({s: n}))
    return pages_of(out / "marking-grid.pdf"), made


def variants(folder):
    return [row["variant"] for row in read_csv(folder / "out" / "key.csv")]


def test_a_late_student_is_printed_alone_and_added_to_the_grid(tmp_path):
    (before,), _ = build(tmp_path, 2)
    after, made = build(tmp_path, 3)
    assert made["Printing"] == 3
    assert after[0] == before
    assert [variant in after[1] for variant in variants(tmp_path)] == [False, False, True]


@pytest.mark.parametrize("change", ["tolerance", "damage"])
def test_a_grid_that_is_no_longer_right_is_printed_again(tmp_path, change):
    build(tmp_path, 1)
    if change == "damage":
        (tmp_path / "out" / "marking-grid.pdf").write_bytes(b"%PDF-1.7 cut short")
    rules = "[marking]\ntolerance = 0.5" if change == "tolerance" else ""
    (page,), _ = build(tmp_path, 2, EXAM + rules)
    assert all(variant in page for variant in variants(tmp_path))
