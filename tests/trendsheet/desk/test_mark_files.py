"""Dropping files at the desk, and what the command line makes of the same folder."""

import io
import zipfile

import pytest

from tests.desk_support import Seat
from tests.grader.decisions.course import RIGHT
from tests.marking_support import Marker, table
from tests.web_support import Class
from trendsheet.desk.marking import names
from trendsheet.desk.marking.running import has_work, is_up_to_date, start_marking
from trendsheet.desk.running import ROOT_EXAM

SCRIPT = b"q1.intercept = 12.57\nq1.slope = 2.79\n"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_before_printing_the_screen_leads_to_print(seat):
    (seat.folder / "exam.toml").write_text('[[question]]\nkind = "least_squares"\n')
    assert "data-not-printed" in seat.get("mark/").text and "/print/" in seat.get("mark/").text
    assert not has_work(seat.desk.exam(ROOT_EXAM)) and not (seat.folder / "answers").exists()


def test_any_name_stays_inside_and_still_tells_whose_the_file_is(seat):
    marker = Marker(seat, students=7)
    page = marker.drop(
        {
            "../../1001.txt": SCRIPT,
            "C:/late/1002: why?.txt": SCRIPT,
            "أوراق/١٠٠٣/con.txt": SCRIPT,
            f"{'x' * 300} 1004.txt": SCRIPT,
            "all.zip": zipped({"1005.zip": zipped({"mine.txt": SCRIPT}), "1006.txt": SCRIPT}),
            "broken.zip": b"not a zip",
            "empty.csv": b"",
            "exam/assignment.json": b"{}",
            "exam/key.csv": table("1007,12.57,2.79"),
            "أوراق/.DS_Store": b"",
        }
    )
    assert marker.totals() == {f"100{k}": 2 for k in range(1, 7)}
    assert marker.kinds() == ["unknown", "unknown"]
    assert "cannot be opened as a zip" in page and "belongs to a printed exam" in page
    kept = [path.relative_to(marker.answers) for path in marker.answers.rglob("*.txt")]
    assert len(kept) == len(list(seat.folder.parent.rglob("*.txt"))) - 4 == 4  # And their copies.
    assert not any(set(str(p)) & set(":?") or p.stem == "con" or len(str(p)) > 99 for p in kept)


def test_a_later_drop_is_the_later_attempt_and_a_namesake_waits(seat):
    marker = Marker(seat)
    marker.drop({"z.csv": table("1001,12.57,2.79")})
    page = marker.drop({"a.csv": table("1001,12.57,9")})
    assert marker.totals() == {"1001": 1} and "from 2 to 1" in page
    assert "Already here" in marker.drop({"a (1).csv": table("1001,12.57,9")})
    assert "data-clashes" in marker.drop({"Z.CSV": table("1001,9,9", "1002,12.57,2.79")})
    assert marker.totals() == {"1001": 1}
    assert "data-clashes" not in marker.post("files/clash", choice="replace")
    assert marker.totals() == {"1001": 1, "1002": 2}
    marker.drop({"z.csv": table("1003,12.57,2.79")})
    marker.post("files/clash", choice="both")
    assert marker.totals() == {"1001": 1, "1002": 2, "1003": 2}
    marker.post("files/remove", all="1")
    assert marker.totals() == {} and not has_work(marker.opened)


def test_mapped_columns_are_remembered_for_their_file_alone(seat):
    marker, header = Marker(seat), "Who are you?,First,Second"
    other = table("1002,2.79,12.57", header="student,First,q1.intercept")
    marker.drop({"form.csv": table("1001,12.57,2.79", header=header), "other.csv": other})
    assert marker.kinds() == ["file", "unknown"]
    assert marker.page("columns/?place=form.csv").count("data-unknown") == 3
    mapping = {"heading": header.split(","), "target": ["student", "q1.intercept", "q1.slope"]}
    assert seat.post("mark/columns/", item="form.csv", heading="A", target="q9").status_code == 422
    marker.post("columns/", item="form.csv", **mapping)
    marker.drop({"form.csv": table("1001,12.57,2.79", "1003,12.57,9", header=header)})
    marker.post("files/clash", choice="replace")
    assert marker.totals() == {"1001": 2, "1002": 1, "1003": 1}


def test_marks_from_the_command_line_outlive_their_files(seat, tmp_path):
    marker, elsewhere = Marker(seat), tmp_path / "first.csv"
    elsewhere.write_bytes(table("1001,12.57,2.97", header="student,q1.intercept,Slope?"))
    marker.answers.mkdir()
    (marker.answers / "own.csv").write_bytes(table("1003,2.79", header="student,Slope?"))
    marker.course.grade(elsewhere, marker.answers / "own.csv", columns={"Slope?": "q1.slope"})
    marker.course.decide("1001", "q1.slope", 0.5)
    elsewhere.unlink()
    marker.drop({"second.csv": table("1002,12.57,2.79")})
    assert marker.totals() == {"1001": 1.5, "1002": 2, "1003": 1} and marker.kinds() == []
    assert "data-clashes" in marker.drop({"first.csv": table("1001,9,2.97")})
    marker.post("files/clash", choice="replace")
    assert marker.totals()["1001"] == 0.5 and marker.kinds() == []


def test_files_of_decisions_alone_mark_an_exam_and_a_faulty_one_stops_no_other(seat):
    marker, header = Marker(seat), "student,field,points"
    good, bad = table("1001,total,1.5", header=header), table("1002,total,7", header=header)
    page = marker.drop({"bad.csv": bad, "totals.csv": good})
    assert marker.totals() == {"1001": 1.5} and "7 points cannot be given" in page
    assert has_work(marker.opened) and is_up_to_date(marker.opened)


def test_results_are_stale_after_any_change_and_not_after_a_restart(seat):
    marker = Marker(seat, "[homework]\nattempts = 2")
    site, opened = Class(marker.course.out), marker.opened
    assert not has_work(opened)
    changes = [
        lambda: site.hand_in(RIGHT, "1001"),
        lambda: marker.course.decide("1001", "bonus", 1),
        lambda: marker.type("1002", RIGHT),
        lambda: marker.course.build("[marking]\nout_of = 20"),
        lambda: (marker.course.out / "results" / "marks.csv").unlink(),
    ]
    for change in changes:
        change()
        assert has_work(opened) and not is_up_to_date(opened)
        start_marking(opened).wait()
        assert is_up_to_date(opened)
    site.save({"q1.slope": "3"}, "1003")
    site.course.store.close()
    again = Seat(seat.folder)
    assert is_up_to_date(again.desk.exam(ROOT_EXAM))
    again.close()
    assert marker.course.mark() == (3, "marked", 30) and marker.course.mark("1002")[0] == 2


def test_a_windows_path_is_no_way_out():
    assert names.legal(names.as_dropped("\\\\host\\..\\NUL .txt")) == "host/_NUL .txt"


@pytest.mark.parametrize(
    ("taken", "wanted", "given"),
    [
        (["A.csv"], "a.csv", "a (2).csv"),
        (["Late/a.txt"], "late/b.txt", "Late/b.txt"),
        (["late"], "late/b.txt", "late (2)/b.txt"),
        (["late/b.txt"], "late", "late (2)"),
        (["\u00e9.txt"], "e\u0301.txt", "e\u0301 (2).txt"),
    ],
)
def test_no_two_files_are_one_on_any_disk(taken, wanted, given):
    assert names.Taken(taken).add(wanted) == given
