import pytest

import trendsheet
from tests.support import read_csv, snapshot, write_roster

EXAM = 'seed = 5\n[[question]]\nkind = "least_squares"\n'


def build(folder, ids, exam=EXAM, **options):
    (folder / "exam.toml").write_text(exam)
    roster = write_roster(folder / "roster.csv", ids)
    return trendsheet.build(
        folder / "exam.toml", folder / "out", roster=roster, format="html", **options
    )


def test_a_late_student_changes_nobody_elses_sheet(tmp_path):
    build(tmp_path, ["1", "2"])
    sheet = tmp_path / "out" / "sheets" / "1.html"
    before = sheet.read_bytes(), sheet.stat().st_mtime_ns
    built = build(tmp_path, ["late", "1", "2"])
    assert (built.students, built.added) == (["late", "1", "2"], ["late"])
    assert (sheet.read_bytes(), sheet.stat().st_mtime_ns) == before
    assert (tmp_path / "out" / "sheets.html").read_text("utf-8").count("<article") == 3


def test_a_student_who_left_is_kept(tmp_path):
    build(tmp_path, ["1", "2"])
    built = build(tmp_path, ["2"])
    assert built.students == ["2", "1"]
    assert "No longer on the roster" in built.warnings[0]


@pytest.mark.parametrize(
    ("exam", "place"),
    [
        (EXAM + "n = 9", r"question 1 \(q1\), n: the questions have changed"),
        (EXAM + '[[question]]\nkind = "seasonal"', "the questions have changed"),
        (EXAM.replace("5", "6"), "seed"),
        (EXAM + "[marking]\ndecimals = 3", "decimals"),
    ],
)
def test_a_changed_exam_stops_and_touches_nothing(tmp_path, exam, place):
    build(tmp_path, ["1"])
    before = snapshot(tmp_path / "out")
    with pytest.raises(trendsheet.InputError, match=place):
        build(tmp_path, ["1", "2"], exam)
    assert snapshot(tmp_path / "out") == before


def test_a_new_tolerance_reaches_the_keys_and_not_the_sheets(tmp_path):
    build(tmp_path, ["1"])
    before = snapshot(tmp_path / "out")
    build(tmp_path, ["1"], EXAM + "[marking]\ntolerance = 0.1")
    changed = {name for name, new in snapshot(tmp_path / "out").items() if new != before[name]}
    assert {"assignment.json", "key.csv", "keys.html"} <= changed
    assert not any(name.startswith("sheets") for name in changed)


def test_an_interrupted_build_leaves_the_folder_whole_and_resumes(tmp_path):
    build(tmp_path, ["1"])
    before, totals = snapshot(tmp_path / "out"), []

    def interrupt(stage, done, total):
        if stage == "Printing":
            totals.append(total)
            if 0 < done < total == totals[0]:
                raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        build(tmp_path, range(1, 31), progress=interrupt)
    assert snapshot(tmp_path / "out") == before
    build(tmp_path, range(1, 31), progress=interrupt)
    assert 0 < totals[-1] < totals[0]
    assert len(list((tmp_path / "out" / "keys").iterdir())) == 30


def test_ids_stay_text_and_never_become_paths(tmp_path):
    ids = ["007", "../up", "a/b", "a_b", "CON", "=1+1", "طالب"]
    build(tmp_path, ids)
    assert len(list((tmp_path / "out" / "sheets").iterdir())) == len(ids)
    assert not list(tmp_path.rglob("up*"))
    template = read_csv(tmp_path / "out" / "answers-template.csv")
    assert [row["student"] for row in template] == [*ids[:5], "'=1+1", "طالب"]


def test_an_id_that_lost_its_zeros_is_not_taken_for_a_late_student(tmp_path):
    build(tmp_path, ["00417"])
    with pytest.raises(trendsheet.InputError, match="417 was issued as 00417"):
        build(tmp_path, ["417", "418"])
    assert build(tmp_path, ["00417", "417"]).added == ["417"]
