"""The pages that show the class, review, a student and the history."""

from dataclasses import dataclass
from typing import Any

from flask import Response, request
from flask.typing import ResponseReturnValue

from grader.decisions.decision import MATTERS
from grader.homework import links
from grader.homework.form import Form
from grader.homework.gradebook import SOURCE
from question_bank.core.text import Text
from trendsheet.web.printable import printable
from trendsheet.web.screens.on_paper import count_scanned, is_scanned, without_scans
from trendsheet.web.screens.sheets import questions_of, sheet_of
from trendsheet.web.screens.students import named_student
from trendsheet.web.site import course, gradebook, host, page, screen

ROWS_OF_REVIEW, ROWS_OF_HISTORY = 20, 100


@dataclass(frozen=True)
class Window:
    """The rows of a long list that one page shows: those around the one at `at`."""

    count: int
    size: int

    @property
    def at(self) -> int:
        return max(0, min(request.values.get("at", 0, int), self.count - 1))

    @property
    def places(self) -> range:
        start = self.at - self.at % self.size
        return range(start, min(start + self.size, self.count))


def render(template: str, problem: Text | None = None, **values: Any) -> str:
    values |= {"matters": MATTERS, "this_page": SOURCE}
    values |= {"course": course(), "history": course().history()}
    return page(template, problem=problem, saved="saved" in request.args, **values)


def queue_page(problem: Text | None = None) -> str:
    """A homework has one page for the class and review. The desk's has its files instead."""
    book = without_scans(whole := gradebook().summary())
    template = "instructor/class" if host().queue == host().home else "instructor/review"
    window, record = Window(len(book.queue), ROWS_OF_REVIEW), course().history().decisions
    made = [record[k - 1] for k in request.args.getlist("made", int) if 0 < k <= len(record)]
    about = {"window": window, "made": made, "on_scans": count_scanned(whole)}
    return render(template, problem, book=book, **about)


def student() -> str:
    return student_page(named_student())


def student_page(name: str, problem: Text | None = None) -> str:
    form = Form(course(), name) if name in course().sheets.records else None
    url, book = host().url(), without_scans(gradebook().summary())
    link = links.student_link(form.standing.account.token, url) if form and url else None
    key = course().history().key
    trios = zip([None, *book.rows], book.rows, [*book.rows[1:], None], strict=False)
    before, row, after = next((t for t in trios if key(t[1].id) == key(name)), (None,) * 3)
    result = row.result if row else None
    place = next((k for k, each in enumerate(book.queue) if result and each.result is result), None)
    about = {
        "form": form,
        "link": link,
        "result": result,
        "beside": (before, after),
        "place": place,
        "scans_wait": any(map(is_scanned, result.review if result else ())),
    }
    questions = questions_of(course().sheets, sheet_of(name, result))
    return render("instructor/student", problem, student=name, questions=questions, **about)


def history() -> str:
    return history_page()


def history_page(problem: Text | None = None) -> str:
    window = Window(len(course().history().decisions), ROWS_OF_HISTORY)
    return render("instructor/history", problem, window=window)


def key() -> ResponseReturnValue:
    """Of the sheet with the `code`; or else of the student's newest, unless they sat another's."""
    sheets, name = course().sheets, named_student()
    result = gradebook().marked_alone(name)
    own = None if result and result.decided.get("sheet") else sheets.records.get(name)
    named = sheets.find.sheet(request.args.get("code", ""))
    script = next(iter(named), own or sheet_of(name, result)).script(sheets.exam)
    return printable(("key",), sheets.exam.masthead, script, screen("student", id=name))


def download_marks() -> Response:
    return download(gradebook().listing(), "marks.csv")


def download(content: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, mimetype="text/csv", headers=headers)
