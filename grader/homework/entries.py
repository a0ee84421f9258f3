"""Online submissions as the grader's entries, to be marked like the rows of an answer file."""

from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from grader.homework import database
from grader.homework.store import Account, Store
from grader.reading.answers import Typed
from grader.scripts.entries import Entry


class Online(NamedTuple):
    entries: list[Entry]  # Every attempt of every student, each student's oldest first.
    unsubmitted: list[str]  # The students who have only a draft.


def read_online(folder: Path) -> Online:
    accounts = _accounts(folder)
    entries = [entry for account in accounts for entry in entries_of(account)]
    return Online(entries, [each.student for each in accounts if each.draft and not each.attempts])


def submitted(folder: Path) -> list[Entry]:
    return read_online(folder).entries


def _accounts(folder: Path) -> list[Account]:
    path = folder / database.FILE_NAME
    if not path.exists():
        return []
    with database.reporting_damage(path), closing(Store(folder)) as store:
        return [store.account(each) for each in store.students()]


def entries_of(account: Account) -> list[Entry]:
    return [
        Entry(
            source=f"{database.FILE_NAME}, attempt {attempt.number}",
            student=account.student,
            version=account.variant,
            cells=[(field, Typed(text)) for field, text in attempt.answers.items()],
            time=attempt.time,
            deadline=account.extension,
        )
        for attempt in account.attempts
    ]
