from typer.testing import CliRunner

from tests.grader.classroom import Classroom
from trendsheet.cli import app


def test_the_options_and_the_students_that_the_summary_names(tmp_path):
    room = Classroom(tmp_path, "[hand_in]\ndeadline = 2025-03-04T10:00:00Z")
    rows = ["time,student,b = ?", "9:00,417,2", "9:30,417,2.71", "11:00,418,2.71", "9:00,999,1"]
    command = ["grade", str(room.out), str(room.file("a.csv", "\n".join(rows)))]
    command += ["--map", "b = ?=q1.slope"]
    first = CliRunner().invoke(app, command)
    for line in (
        "Absent: 00419, 00420, 00421.",
        "marked: 999.",
        "Duplicate: 00417.",
        "Late: 00418.",
    ):
        assert line in first.stdout
    overrides = room.file("o.csv", "student,field,points,comment\n00418,total,1,Excused")
    second = CliRunner().invoke(app, [*command, "--overrides", str(overrides), "--feedback"])
    assert "Marks moved: 00418." in second.stdout
    assert "Excused" in (room.results / "feedback" / "00418.html").read_text("utf-8")
    assert CliRunner().invoke(app, [*command, "--map", "q1.slope"]).exit_code == 2
