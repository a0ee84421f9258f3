"""The homework's SQLite file: making it, and refusing one that this version cannot read."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

from generator.errors import InputError

FILE_NAME = "homework.sqlite"
SCHEMA_VERSION = 1
WAIT_SECONDS = 30
RESTORE = "Restore it from a backup. It holds every submission, so do not delete it."


def connect(path: Path) -> sqlite3.Connection:
    """Transactions are explicit, and a commit returns only once it is on the disk."""
    connection = sqlite3.connect(
        path, timeout=WAIT_SECONDS, isolation_level=None, check_same_thread=False
    )
    try:
        # A commit is the removal of the journal, which only EXTRA waits for.
        connection.execute("PRAGMA synchronous = EXTRA")
        # On macOS a plain sync leaves the data in the drive's cache.
        connection.execute("PRAGMA fullfsync = ON")
        connection.execute("PRAGMA foreign_keys = ON")
        _check_version(connection, path)
    except BaseException:
        connection.close()
        raise
    return connection


def has_schema(connection: sqlite3.Connection) -> bool:
    return connection.execute("SELECT 1 FROM sqlite_master").fetchone() is not None


def create_schema(connection: sqlite3.Connection) -> None:
    schema = (files(__package__) / "schema.sql").read_text(encoding="utf-8")
    connection.executescript(f"BEGIN; {schema} PRAGMA user_version = {SCHEMA_VERSION}; COMMIT;")


def keep_in_one_file(connection: sqlite3.Connection) -> None:
    """People back up the one file, and a write-ahead log keeps recent work in another."""
    try:
        connection.execute("PRAGMA journal_mode = DELETE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        # Another program has the log open. It stays, and is copied over after every commit.
        connection.execute("PRAGMA wal_autocheckpoint = 1")
        connection.execute("PRAGMA wal_checkpoint")


@contextmanager
def reporting_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.OperationalError, OSError) as error:
        fix = "Check that its folder can be written to, has free space and is on a local disk."
        raise InputError(path, "", f"it cannot be used ({error})", fix) from None
    except (sqlite3.DatabaseError, ValueError) as error:
        raise InputError(path, "", f"the file is damaged ({error})", RESTORE) from None


def _check_version(connection: sqlite3.Connection, path: Path) -> None:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > SCHEMA_VERSION:
        cause = f"it has schema version {version}; this Trendsheet reads up to {SCHEMA_VERSION}"
        raise InputError(path, "", cause, "Upgrade Trendsheet.")
    if version < 1 and has_schema(connection):
        raise InputError(path, "", "it is not a homework database", "Move it out of the folder.")
