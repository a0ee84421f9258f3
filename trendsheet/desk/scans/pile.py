"""The pile as a request sees it, and how much of it waits for a person."""

from dataclasses import dataclass
from typing import Any, cast

from flask import current_app, g, request

from grader.paper.account import LOOSE
from grader.paper.confirming import Confirming
from question_bank.core.text import Text
from trendsheet.desk.running import exam
from trendsheet.web.screens.pages import render
from trendsheet.web.site import course, gradebook

# In the order of the work: a script's boxes wait only once it is somebody's and has its pages.
SCREENS = ("written_ids", "all_pages", "readings", "blanks")


@dataclass(frozen=True)
class Waiting:
    """Each count has the name of the screen that settles it."""

    written_ids: int
    all_pages: int
    readings: int
    blanks: int
    pages: int  # All that came in.
    needs_run: bool

    @staticmethod
    def of(pile: Confirming) -> "Waiting":
        account = pile.account()
        loose = sum(account.counts.get(state, 0) for state in LOOSE)
        pages = loose + sum(bool(each.missing) for each in account.students)
        boxes = len(pile.waiting()), len(pile.blanks())
        return Waiting(len(pile.ids()), pages, *boxes, len(pile.pile.pages), pile.needs_run)

    def first(self, but: str = "") -> str:
        """The screen to go to next, or nothing."""
        return next((name for name in SCREENS if name != but and getattr(self, name)), "")


def has_scans() -> bool:
    return any(entry.scan for entry in gradebook().files())


def confirming() -> Confirming:
    if "confirming" not in g:
        g.confirming = _latest()[g.exam_name] = gradebook().confirming()
    return cast(Confirming, g.confirming)


def as_last_shown() -> Confirming | None:
    """A screen asks for dozens of pictures, which must not each sort the whole pile again."""
    return _latest().get(g.exam_name)


def show(template: str, here: str, problem: Text | None = None, **values: Any) -> str:
    """One of the screens of the scans, with the counts that they all have at their head."""
    history = course().history()
    numbers = (k for k in request.args.getlist("made", int) if 0 < k <= len(history.decisions))
    made = [k for k in numbers if history.state(history.decisions[k - 1]) != "undone"]
    about = {"here": here, "waiting": Waiting.of(confirming()), "undoable": made}
    return render(f"desk/scans/{template}", problem, **about, **values)


def while_busy() -> str:
    """The pages are about to change. This stands in for a screen until the job ends."""
    return render("desk/scans/busy", job=exam().job) if exam().is_busy else ""


def _latest() -> dict[str, Confirming]:
    return cast(dict[str, Confirming], current_app.extensions.setdefault("scans", {}))
