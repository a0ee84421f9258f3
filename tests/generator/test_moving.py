"""Stored files reach the disk, and a set of files is replaced whole or not at all."""

import errno
import os
import stat
import sys
import time

import pytest

import trendsheet
from generator.files.writing import replace_all, reporting_failure

posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot sync a folder")


def kind_of(descriptor):
    return "folder" if stat.S_ISDIR(os.fstat(descriptor).st_mode) else "file"


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def events(monkeypatch):
    """Each sync and each move, on a system without F_FULLFSYNC."""
    seen, replace = [], os.replace
    monkeypatch.delattr("fcntl.F_FULLFSYNC", raising=False)
    monkeypatch.setattr(os, "fsync", lambda descriptor: seen.append(kind_of(descriptor)))
    monkeypatch.setattr(os, "replace", lambda *paths: (seen.append("move"), replace(*paths)))
    return seen


@posix
@pytest.mark.parametrize("name", ["assignment.json", "overrides.json"])
def test_a_stored_file_is_synced_before_its_move_and_its_folder_after(tmp_path, events, name):
    replace_all({tmp_path / name: b"{}"})
    assert events == ["file", "move", "folder"]


@posix
def test_a_build_syncs_no_sheet(tmp_path, events):
    (tmp_path / "exam.toml").write_text('seed = 1\n[[question]]\nkind = "least_squares"')
    trendsheet.build(tmp_path / "exam.toml", tmp_path / "out", variants=3, format="html")
    assert [event for event in events if event != "move"] == ["file", "folder"]


@posix
def test_macos_is_asked_to_empty_the_drives_cache(tmp_path, events, monkeypatch):
    monkeypatch.setattr("fcntl.F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(
        "fcntl.fcntl", lambda file, request: events.append((kind_of(file), request))
    )
    replace_all({tmp_path / "overrides.json": b"{}"})
    assert events == [("file", 51), "move", ("folder", 51)]


@pytest.mark.parametrize(("code", "left"), [(errno.EINVAL, b"new"), (errno.EIO, b"old")])
def test_a_drive_that_has_no_sync_is_used_and_a_failing_one_is_not(
    tmp_path, monkeypatch, code, left
):
    def fail(descriptor):
        raise OSError(code, os.strerror(code))

    (tmp_path / "overrides.json").write_bytes(b"old")
    monkeypatch.setattr("generator.files.moving._synced_fully", fail)
    try:
        replace_all({tmp_path / "overrides.json": b"new"})
    except OSError:
        assert left == b"old"
    assert files_in(tmp_path) == {"overrides.json": left}


def hold(monkeypatch, name, tries):
    """As Windows does while somebody reads the file."""
    replace, refusals = os.replace, iter(range(tries))

    def held(draft, path):
        if path.name == name and next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied", str(draft), None, str(path))
        replace(draft, path)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(time, "sleep", lambda seconds: None)


@pytest.fixture(params=["linux", "win32"])
def new_set(tmp_path, monkeypatch, request):
    monkeypatch.setattr(sys, "platform", request.param)
    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    return {tmp_path / name: b"new" for name in "abcd"}


def test_a_brief_reader_is_waited_for(tmp_path, monkeypatch, new_set):
    hold(monkeypatch, "c", 3)
    replace_all(new_set)
    assert files_in(tmp_path) == dict.fromkeys("abcd", b"new")


def test_a_reader_who_stays_leaves_the_old_set_whole(tmp_path, monkeypatch, new_set):
    hold(monkeypatch, "c", 1000)
    with pytest.raises(trendsheet.InputError) as raised, reporting_failure(tmp_path):
        replace_all(new_set)
    assert raised.value.file == str(tmp_path / "c")
    assert files_in(tmp_path) == dict.fromkeys("ac", b"old")
