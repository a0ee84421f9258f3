"""Online submissions as the grader's entries, to be marked like the rows of an answer file."""

from contextlib import closing
from pathlib import Path

from grader.homework import database
from grader.homework.store import Account, Store
from grader.reading.answers import Typed
from grader.scripts.entries import Entry


def submitted(folder: Path) -> list[Entry]:
    """Every attempt of every student, each student's oldest first."""
    return [entry for account in _accounts(folder) for entry in entries_of(account)]


def unsubmitted(folder: Path) -> list[str]:
    """The students who have only a draft."""
    return [each.student for each in _accounts(folder) if each.draft and not each.attempts]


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
