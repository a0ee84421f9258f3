"""Results do not depend on how many processes made them."""

from grader import marked_script
from grader.results import folder
from tests.grader.classroom import IDS, RIGHT, Classroom


def test_two_processes_write_the_same_files_as_one(tmp_path, monkeypatch):
    monkeypatch.setattr(marked_script, "BATCH", 2)
    monkeypatch.setattr(folder, "LARGE_CLASS", 2)
    room = Classroom(tmp_path)
    # The first student hands in twice, and the last is absent.
    rows = [RIGHT | {"student": id, "q1.slope": f"2.7{k}"} for k, id in enumerate([IDS[0], *IDS])]
    written = []
    for jobs in (1, 2):
        out = room.grade(rows[:-1], out=tmp_path / f"by{jobs}", jobs=jobs).folder
        written.append({path.name: path.read_bytes() for path in out.iterdir()})
    assert written[0] == written[1] and "gradebook.xlsx" in written[0]
