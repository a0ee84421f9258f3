"""The main screen of marking: the files, and what came of them."""

from dataclasses import dataclass
from fractions import Fraction

from flask import redirect, request, url_for
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from generator.files.tables import read_rows
from grader.homework.gradebook import ClassOverview
from trendsheet.desk.marking import running
from trendsheet.desk.marking.contents import items_on
from trendsheet.desk.marking.shelf import WAITING, Shelf
from trendsheet.desk.running import OpenExam, exam, workspace
from trendsheet.desk.scans.pile import SCREENS, Waiting, confirming, has_scans
from trendsheet.web.screens.on_paper import without_scans
from trendsheet.web.screens.pages import render


@dataclass(frozen=True)
class Move:
    student: str
    name: str
    before: Fraction
    after: Fraction


def show() -> str:
    opened = exam()
    with opened.lock:
        if _should_mark(opened):
            running.start_marking(opened)
        shelf, job = running.shelf_of(opened), opened.job
    is_busy = opened.is_busy
    running.pass_marks_on(opened)
    # While it is busy, the marks are about to change.
    book = ClassOverview((), ()) if is_busy else without_scans(opened.gradebook().summary())
    pile = confirming() if has_scans() and not is_busy else None
    run = running.Run.last(workspace())
    return render(
        "desk/marking/show",
        book=book,
        job=job if is_busy else opened.job_named(running.JOB),
        is_busy=is_busy,
        is_read=not is_busy and running.has_read_the_files(opened),
        items=items_on(shelf, opened.gradebook().files(), book, pile.pile.pages if pile else ()),
        scans=Waiting.of(pile) if pile else None,
        waiting=Shelf(workspace(), WAITING).files,
        run=run,
        refusals=[InputError(*each) for each in run.refusals],
        moves=_moves(),
    )


def again() -> ResponseReturnValue:
    """A screen of the scans asks for it too, and is shown again afterwards."""
    running.start_marking(exam())
    back = request.form.get("scans")
    return redirect(url_for(f"marking.scans.{back}" if back in SCREENS else "marking.show"), 303)


def _should_mark(opened: OpenExam) -> bool:
    """A run that was stopped or refused is not started again unasked."""
    job = opened.job_named(running.JOB)
    if opened.is_busy or (job and job.state != "done"):
        return False
    return not running.has_read_the_files(opened) and running.has_work(opened)


def _moves() -> list[Move]:
    try:
        rows = read_rows(workspace().inside(workspace().results, "changes.csv"), lambda _: None)
        return [
            Move(row.cell(0), row.cell(1), Fraction(row.cell(2)), Fraction(row.cell(3)))
            for row in rows[1:]
        ]
    except (InputError, ValueError):  # There is none yet, or a spreadsheet has saved it.
        return []
