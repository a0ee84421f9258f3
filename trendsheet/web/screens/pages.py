"""The pages that show the class, review, a student and the history."""

from dataclasses import dataclass
from typing import Any

from flask import Response, abort, request
from flask.typing import ResponseReturnValue

from generator.assignment import Record
from grader.decisions.decision import MATTERS
from grader.homework import links
from grader.homework.form import Form
from grader.homework.gradebook import SOURCE
from grader.homework.marked import Marked
from grader.review import TOTAL
from question_bank.core.text import Text
from question_bank.pool import names_in, on_sheet
from trendsheet.web.printable import printable
from trendsheet.web.screens.sheets import questions_of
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
    book = gradebook().summary()
    template = "instructor/class" if host().queue == host().home else "instructor/review"
    window, record = Window(len(book.queue), ROWS_OF_REVIEW), course().history().decisions
    made = [record[k - 1] for k in request.args.getlist("made", int) if 0 < k <= len(record)]
    return render(template, problem, book=book, window=window, made=made)


def student() -> str:
    return student_page(named_student())


def student_page(name: str, problem: Text | None = None) -> str:
    form = Form(course(), name) if name in course().sheets.records else None
    url, book = host().url(), gradebook().summary()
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
    }
    questions = questions_of(course().sheets, _sheet_of(name, result))
    return render("instructor/student", problem, student=name, questions=questions, **about)


def history() -> str:
    return history_page()


def history_page(problem: Text | None = None) -> str:
    window = Window(len(course().history().decisions), ROWS_OF_HISTORY)
    return render("instructor/history", problem, window=window)


def sheet() -> str:
    """What stands beside a row of review. For the class, it is any sheet that has the part."""
    field, sheets = request.args.get("field", TOTAL), course().sheets
    name = named_student() if "id" in request.args else ""
    result = gradebook().marked_alone(name) if name else None
    record = _sheet_of(name, result) if name else _sheet_with(field.partition(".")[0])
    question = on_sheet(field).partition(".")[0]
    questions = questions_of(sheets, record, question if question in record.issued else "")
    marks = {mark.field: mark for mark in result.script.marks} if result else {}
    about = {"student": name, "record": record, "field": on_sheet(field)}
    return render("instructor/beside", questions=questions, marks=marks, **about)


def key() -> ResponseReturnValue:
    exam, name = course().sheets.exam, named_student()
    record = course().sheets.records.get(name)
    # A retake that is not in yet has its new key. A swap has that of the sheet that was sat.
    result = gradebook().marked_alone(name)
    if record is None or (result and (result.decided.get("sheet") or not record.earlier_sheets)):
        record = _sheet_of(name, result)
    return printable(("key",), exam.masthead, record.script(exam), screen("student", id=name))


def download_marks() -> Response:
    return download(gradebook().listing(), "marks.csv")


def download(content: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, mimetype="text/csv", headers=headers)


def _sheet_of(name: str, result: Marked | None) -> Record:
    sheets = course().sheets
    return result.script.record if result else sheets.records.get(name) or _sheet_with("")


def _sheet_with(alternative: str) -> Record:
    records = course().sheets.assignment.students or abort(404)
    return next((each for each in records if alternative in names_in(each.issued)), records[0])
