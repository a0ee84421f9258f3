"""What is on the disk while the server runs."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from grader.homework.entries import submitted
from tests.web_support import HOUR, RIGHT, form_token


@pytest.mark.parametrize("is_held_open", [False, True])
def test_a_database_with_a_write_ahead_log_becomes_whole_alone(serve, tmp_path, is_held_open):
    first = serve()
    first.course.store.close()
    path, copy = first.folder / "homework.sqlite", tmp_path / "copy"
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("PRAGMA journal_mode = WAL")
        other.execute("INSERT INTO settings VALUES ('marks', 'shown')")
        if not is_held_open:
            other.close()
        site = serve()
        site.hand_in(RIGHT)
        copy.mkdir()
        shutil.copy(path, copy)
        assert site.course.rules().marks == "shown"
    assert len(submitted(copy)) == 1


def test_a_draft_is_dated_by_its_last_change(serve):
    site = serve()
    assert site.course.store.account("01").saved is None
    site.save(RIGHT)
    changed, site.now = site.now, site.now + HOUR
    site.save(RIGHT)
    site.save({})
    assert site.course.store.account("01").saved == changed


@pytest.mark.parametrize("known", ["{", "[]", '{"q1.slope": 1}'])
def test_a_garbled_form_saves_nothing(serve, known):
    site = serve()
    form = RIGHT | {"csrf": form_token(site.page()), "known": known}
    assert site.client.post(site.link(), data=form).status_code == 400
    assert site.course.store.account("01").draft == {}
