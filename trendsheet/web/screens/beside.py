"""The sheet and key that stand beside a row of review."""

from collections.abc import Sequence

from flask import abort, request
from flask.typing import ResponseReturnValue

from generator.assignment import Record
from grader.homework.fitting import best_fit, marks_on
from grader.marking.marker import Mark
from grader.review import TOTAL
from grader.scripts.entries import Entry
from question_bank.pool import on_sheet
from trendsheet.web.screens.pages import render
from trendsheet.web.screens.sheets import questions_of, sheet_of, sheet_with
from trendsheet.web.screens.students import named_student
from trendsheet.web.site import course, gradebook


def sheet() -> ResponseReturnValue:
    """A student's own. For the class it is any that has the part, and for nobody the best fit."""
    entry, field = _entry(), request.args.get("field", TOTAL)
    if "id" in request.args:
        student = named_student()
        result = gradebook().marked_alone(student)
        record = sheet_of(student, result)
        own = result.script.marks if result else ()
        return _shown(
            "own", record, marks_on(course().sheets, record, entry) if entry else own, student
        )
    if entry is None:
        return _shown("any", sheet_with(field.partition(".")[0]))
    fit = best_fit(course().sheets, _unanswered(), entry)
    return _shown("fit", fit, marks_on(course().sheets, fit, entry)) if fit else ("", 204)


def _shown(whose: str, record: Record, marks: Sequence[Mark] = (), student: str = "") -> str:
    field = on_sheet(request.args.get("field", TOTAL))
    question = field.partition(".")[0]
    questions = questions_of(course().sheets, record, question if question in record.issued else "")
    about = {"whose": whose, "student": student, "record": record, "field": field}
    by_field = {mark.field: mark for mark in marks}
    return render("instructor/beside", None, questions=questions, marks=by_field, **about)


def _entry() -> Entry | None:
    if not (identity := request.args.get("script")):
        return None
    return next((e for e in gradebook().files() if e.identity == identity), None) or abort(404)


def _unanswered() -> list[Record]:
    """Any version may have been sat, but a script of nobody's is most likely an absentee's."""
    records = course().sheets.records
    if course().sheets.assignment.versions:
        return list(records.values())
    rows = gradebook().summary().rows
    return [records[row.id] for row in rows if row.state == "new" and row.id in records]
