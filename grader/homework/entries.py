"""Online submissions as the grader's entries, to be marked like the rows of an answer file."""

from collections.abc import Iterable
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from generator.assignment import Record
from grader.decisions.decision import Draft
from grader.homework import database
from grader.homework.store import Account, Store
from grader.reading.answers import Typed
from grader.scripts.entries import Entry


class Online(NamedTuple):
    entries: list[Entry]  # Every attempt of every student, each student's oldest first.
    drafts: dict[str, Draft]  # By student.
    saw_solutions: dict[str, datetime]  # By the variant code of the sheet.


def read_online(folder: Path, students: Iterable[Record]) -> Online:
    path = folder / database.FILE_NAME
    if not path.exists():
        return Online([], {}, {})
    with database.reporting_damage(path), closing(Store(folder)) as store:
        return online_work([store.account(each) for each in store.students()], students)


def submitted(folder: Path) -> list[Entry]:
    return read_online(folder, ()).entries


def online_work(accounts: Iterable[Account], students: Iterable[Record]) -> Online:
    """An account is known by its sheet: its id may have been corrected since it was last served."""
    owners = {sheet.variant: r.id for r in students for sheet in r.sheets}
    online = Online([], {}, {})
    for account in accounts:
        student = owners.get(account.variant, account.student)
        for attempt in account.attempts:
            source = f"{database.FILE_NAME}, attempt {attempt.number}"
            cells = [(field, Typed(text)) for field, text in attempt.answers.items()]
            online.entries.append(Entry(source, student, account.variant, cells, attempt.time))
        if typed := account.draft_answers:
            online.drafts[student] = Draft(
                variant=account.variant, saved=account.saved, answers=typed
            )
        if account.saw_solutions:
            online.saw_solutions[account.variant] = account.saw_solutions
    return online
