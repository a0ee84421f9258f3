"""The scheme of [marking], and windows too wide to mark by."""

import json

import pytest

import trendsheet
from tests.support import read_csv, snapshot, write_roster

LINE = '[[question]]\nkind = "least_squares"\n'
METHOD, ANSWERS = (f'[marking]\nscheme = "{name}"\n' for name in ("method", "answers"))
USUAL = ["intercept", "slope", "equation", "trend", "forecast"]


def build(folder, exam, ids=("1",)):
    (folder / "exam.toml").write_text(f"seed = 5\n{exam}")
    roster = write_roster(folder / "roster.csv", ids)
    return trendsheet.build(folder / "exam.toml", folder / "out", roster=roster, format="html")


def stored(folder):
    return json.loads((folder / "out" / "assignment.json").read_text("utf-8"))["exam"]


def asked(folder):
    rows = read_csv(folder / "out" / "key.csv")
    return list(dict.fromkeys(row["field"].split(".")[1] for row in rows))


@pytest.mark.parametrize("value", ['"methods"', '"Method marks"', "true", "1", '["method"]'])
def test_an_unknown_scheme_is_refused_with_the_choices(tmp_path, value):
    with pytest.raises(trendsheet.InputError, match=r"marking, scheme: .*method"):
        build(tmp_path, f"[marking]\nscheme = {value}\n{LINE}")


def test_method_marks_ask_the_totals_and_store_the_points_of_each_part(tmp_path):
    build(tmp_path, METHOD + LINE + "points = { trend = 7 }")
    assert asked(tmp_path) == ["sum_y", "sum_ty", "sum_tt", *USUAL]
    exam = stored(tmp_path)
    assert exam["marking"]["scheme"] == "method"
    points = exam["question"][0]["points"]
    assert list(points) == asked(tmp_path) and float(points["trend"]) == 7
    assert "work on your own data" in (tmp_path / "out" / "sheets.html").read_text("utf-8")


def test_method_marks_add_nothing_to_the_instructors_own_list(tmp_path):
    build(tmp_path, METHOD + LINE + 'ask = ["slope"]')
    assert asked(tmp_path) == ["slope"]


@pytest.mark.parametrize("marking", ["", ANSWERS])
def test_the_usual_scheme_is_not_stored(tmp_path, marking):
    build(tmp_path, marking + LINE)
    assert asked(tmp_path) == USUAL
    assert "scheme" not in stored(tmp_path)["marking"]
    assert "work on your own data" not in (tmp_path / "out" / "sheets.html").read_text("utf-8")
    assert build(tmp_path, ANSWERS + LINE, ["1", "2"]).warnings == []


@pytest.mark.parametrize(("first", "then"), [("", METHOD), (METHOD, ""), (METHOD, ANSWERS)])
def test_the_scheme_may_change_only_where_the_asked_parts_stay(tmp_path, first, then):
    build(tmp_path, first + LINE)
    before = snapshot(tmp_path / "out")
    with pytest.raises(trendsheet.InputError, match="marking, scheme: it has changed the") as error:
        build(tmp_path, then + LINE)
    assert snapshot(tmp_path / "out") == before
    parts = asked(tmp_path)
    built = build(tmp_path, then + LINE + error.value.fix.partition("give q1 ")[2].rstrip("."))
    assert (built.changes[0].place, built.outdated_sheets) == ("marking, scheme", ["1"])
    assert asked(tmp_path) == parts


def test_a_question_cannot_choose_its_own_scheme(tmp_path):
    with pytest.raises(trendsheet.InputError, match="method_marks"):
        build(tmp_path, LINE + "method_marks = true")


CORRELATION = """
[[question]]
kind = "regression"
x = [1, 2, 3, 4, 5, 6]
data = [3, 5, 4, 8, 9, 12]
ask = ["r2"]
"""
WHOLE = "[marking]\ndecimals = 0\n"


def test_a_useless_window_stops_a_new_exam(tmp_path):
    with pytest.raises(trendsheet.InputError, match=r"q1.r2: .*cannot be told.*Raise decimals"):
        build(tmp_path, WHOLE + CORRELATION)
    assert not (tmp_path / "out").exists()


def test_a_useless_window_does_not_keep_a_late_student_out(tmp_path):
    build(tmp_path, CORRELATION)
    # As an earlier release would have issued it.
    file = tmp_path / "out" / "assignment.json"
    assignment = json.loads(file.read_text("utf-8"))
    assignment["exam"]["marking"]["decimals"] = 0
    file.write_text(json.dumps(assignment), "utf-8")
    built = build(tmp_path, WHOLE + CORRELATION, ["1", "2"])
    assert built.added == ["2"] and "cannot be told from wrong" in built.warnings[0]
