"""The account of every page, and placing one by hand or setting it aside."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from flask import abort, request
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from generator.scanning.layouts import read_layouts
from grader.decisions.decision import Decision
from grader.paper.account import Account, StudentPages
from grader.paper.pile.model import Page
from grader.scripts.identities import western_digits
from question_bank.core.text import Text
from trendsheet.desk.running import exam
from trendsheet.desk.scans import receipts
from trendsheet.desk.scans.pile import confirming, show, while_busy
from trendsheet.web.screens.pages import Window
from trendsheet.web.screens.students import on_roster
from trendsheet.web.site import course

ROWS, MOST_PAGES = 12, 999


@dataclass(frozen=True)
class Matter:
    """A loose page, or else the pages that a student's script lacks."""

    owner: StudentPages | None
    page: Page | None = None


def all_pages() -> str:
    if busy := while_busy():
        return busy
    pile = confirming()
    matters = list(_matters(account := pile.account()))
    window, loose = Window(len(matters), ROWS), [each.page for each in matters if each.page]
    return show(
        "pages",
        "all_pages",
        account=account,
        window=window,
        unsettled=[matters[k] for k in window.places],
        page_with=pile.page,
        second_scans=[page for page in loose if page.state == "doubled" and page.is_same_paper],
        foreign=[page for page in loose if page.state == "foreign"],
        can_place=any(page.state == "unplaceable" for page in loose),
    )


def _matters(account: Account) -> Iterator[Matter]:
    """Nobody's pages come first, since they are often the ones that somebody lacks."""
    yield from (Matter(None, page) for page in account.loose)
    for student in account.students:
        yield from (Matter(student, page) for page in student.loose)
        if student.missing:
            yield Matter(student)


def one_page() -> str:
    return while_busy() or _page_alone(request.args.get("page", ""))


def _page_alone(page_id: str, problem: Text | None = None) -> str:
    pile, history = confirming(), course().history()
    page = pile.page(page_id) or abort(404)
    owners = (s for s in pile.account().students if page in (*s.pages, *s.loose))
    own = (d for d in history.decisions if d.action == "page" and d.page == page.id)
    decided = [d.number for d in own if history.state(d) == "in force"]
    about = {"matter": Matter(next(owners, None), page), "decided": decided, "page_with": pile.page}
    return show("page", "all_pages", problem, **about)


def place() -> ResponseReturnValue:
    form, sheets = request.form, course().sheets
    page, whose = form.get("page", ""), form.get("student", "").strip()
    if sheets.assignment.versions:
        found, student = sheets.find.code(form.get("version", "").strip()), western_digits(whose)
        problem = Text("instructor.review.no_version", letters=tuple(sheets.records))
    else:
        # A code may be that of the sheet before a retake.
        found, student = sheets.find.sheet(whose) or on_roster(whose), ""
        problem = Text("instructor.review.whom", given=whose)
    if len(found) != 1:
        return _page_alone(page, problem), 422
    variant, typed = found[0].variant, western_digits(form.get("number", "").strip())
    printings = read_layouts(course().folder).get(variant, ())
    most = max((len(each.pages) for each in printings), default=MOST_PAGES)
    if typed not in map(str, range(most + 1)):
        return _page_alone(page, Text("scans.pages.bad_number", most=most)), 422
    return _decide(lambda: confirming().place(page, variant, int(typed), student))


def set_aside() -> ResponseReturnValue:
    return _decide(lambda: confirming().set_aside(request.form.getlist("page")))


def accept_missing() -> ResponseReturnValue:
    return _decide(lambda: confirming().accept_missing(request.form.getlist("student")))


def _decide(deciding: Callable[[], Sequence[Decision]]) -> ResponseReturnValue:
    with exam().idle():
        try:
            return receipts.back(deciding())
        except InputError as error:
            return receipts.refused(error)
