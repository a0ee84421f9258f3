from fractions import Fraction

import pytest

import trendsheet
from generator.assignment import read_assignment
from tests.support import Sheet, read_csv, write_roster


def build(folder, questions, ids, seed=1, **options):
    folder.mkdir(exist_ok=True)
    (folder / "exam.toml").write_text(f"seed = {seed}\n{questions}")
    roster = write_roster(folder / "roster.csv", ids)
    out = folder / "out"
    built = trendsheet.build(folder / "exam.toml", out, roster=roster, format="none", **options)
    records = read_assignment(out).students
    return built, {(r.id, q): issued.series["y"] for r in records for q, issued in r.issued.items()}


def line(id="q1", more=""):
    return f'[[question]]\nkind = "least_squares"\nid = "{id}"\n{more}\n'


@pytest.mark.parametrize("seed", range(10))
def test_without_noise_the_drawn_trend_is_recovered(seed):
    sheet = Sheet({"kind": "least_squares", "noise": 0, "coding": "from_zero"}, seed=seed)
    truth = sheet.issued.truth
    assert (sheet.exact("intercept"), sheet.exact("slope")) == (truth["level"], truth["slope"])


@pytest.mark.parametrize("seed", range(5))
def test_without_noise_the_drawn_seasons_are_recovered(seed):
    sheet = Sheet({"kind": "seasonal", "noise": 0, "baseline": "moving_average"}, seed=seed)
    for name in ("slope", "seasonal.1", "seasonal.2", "seasonal.3", "seasonal.4"):
        assert sheet.exact(name) == sheet.issued.truth[name]


def test_a_series_is_what_its_settings_say():
    settings = {"kind": "least_squares", "n": 5, "level": 20, "slope": 1.5, "noise": 0}
    assert Sheet(settings).y == [20, 21.5, 23, 24.5, 26]
    waved = Sheet(settings | {"cycle": 3, "n": 12})
    gaps = [abs(y - 20 - Fraction(3, 2) * i) for i, y in enumerate(waved.y)]
    assert 2 < max(gaps) <= 3


def test_a_class_gets_distinct_small_whole_numbers_and_narrow_windows(tmp_path):
    built, series = build(tmp_path, line() + '[[question]]\nkind = "seasonal"', range(40))
    assert len(set(series.values())) == 80
    assert not built.warnings
    assert all(0 < y < 130 and y.denominator == 1 for values in series.values() for y in values)
    for row in read_csv(built.folder / "key.csv"):
        if row["low"]:
            assert float(row["high"]) - float(row["low"]) <= max(
                0.2501, 0.02 * abs(float(row["exact"]))
            )


def test_a_variant_depends_only_on_the_seed_and_the_two_ids(tmp_path):
    _, first = build(tmp_path / "a", line("x") + line("y"), ["7", "8"])
    _, second = build(tmp_path / "b", line("z") + line("y"), [*range(100), "late"][::-1], jobs=2)
    _, reseeded = build(tmp_path / "c", line("y"), ["7"], seed=2)
    assert (first["7", "y"], first["8", "y"]) == (second["7", "y"], second["8", "y"])
    assert len({first["7", "x"], first["7", "y"], reseeded["7", "y"]}) == 3


def test_too_few_possible_series_is_an_error(tmp_path):
    twelve = line(more="n = [5, 16]\nlevel = 20\nslope = 2\nnoise = 0")
    with pytest.raises(trendsheet.InputError, match="only 12 different series for 30 students"):
        build(tmp_path, twelve, range(30))
    assert not (tmp_path / "out").exists()
    assert len(set(build(tmp_path, twelve, range(12))[1].values())) == 12


def test_own_data_is_the_same_for_everyone_and_its_flaws_are_warned_of(tmp_path):
    built, series = build(tmp_path, line(more="data = [5, 5, 5, 5, 5]"), ["a", "b"])
    assert set(series.values()) == {(5, 5, 5, 5, 5)}
    assert "on your data" in built.warnings[0]


def test_own_data_from_a_file_brings_its_first_year(tmp_path):
    (tmp_path / "sales.csv").write_text("Sales\nyear;y\n1990;4,5\n1991;7\n1992;9\n")
    built, series = build(tmp_path, line(more='data = "sales.csv"'), ["a"])
    assert series["a", "q1"] == (4.5, 7, 9)
    assert read_csv(built.folder / "data.csv")[0]["label"] == "1990"
