"""Saying what the columns of a table hold, as --map does."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from generator.assignment import Record
from generator.errors import InputError
from generator.files.decoding import read_bytes
from generator.files.tables import Table, tables_in
from grader.scripts.answer_files import is_table
from grader.scripts.formats.bundles import Member, in_archive, is_archive
from grader.scripts.formats.layout import ROLES, Columns, Layout
from grader.scripts.formats.names import FieldNames
from grader.scripts.kept_files import Kept
from question_bank.pool import in_pool, on_sheet
from trendsheet.desk.marking import running
from trendsheet.desk.marking.contents import item_holding
from trendsheet.desk.marking.shelf import TYPED, Shelf
from trendsheet.desk.running import exam
from trendsheet.web.screens.pages import render
from trendsheet.web.screens.sheets import SheetQuestion, questions_of
from trendsheet.web.site import course

EXAMPLES, MOST_COLUMNS = 3, 300
routes = Blueprint("columns", __name__, url_prefix="/columns")


@dataclass(frozen=True)
class Column:
    heading: str
    examples: Sequence[str]
    found: str  # The field or role that `grade` finds for it unaided, if any.
    chosen: str


@routes.get("/")
def show() -> str:
    """`place` is a file or folder, or anything in one that a row of review names."""
    shelf = running.shelf_of(exam())
    item = item_holding(request.args.get("place", ""), shelf)
    files = _files(shelf, item)
    found: dict[str, Column] = {}
    for column in _columns(shelf, files):
        found.setdefault(column.heading, column)
    about = {"item": item, "roles": ROLES, "questions": _questions()}
    # Those that need an answer come first.
    columns = sorted(found.values(), key=lambda column: bool(column.found))[:MOST_COLUMNS]
    return render("desk/marking/columns", None, columns=columns, **about)


@routes.post("/")
def save() -> ResponseReturnValue:
    pairs = zip(request.form.getlist("heading"), request.form.getlist("target"), strict=False)
    mapping = {heading: target for heading, target in pairs if target and heading.strip()}
    Columns(FieldNames(course().sheets.assignment), mapping)  # It refuses an unknown target.
    with exam().idle():
        shelf = running.shelf_of(exam())
        own = _files(shelf, request.form.get("item", ""))
        mapped = {each.file: each.model_copy(update={"columns": mapping}) for each in own}
        shelf.store([mapped.get(each.file, each) for each in shelf.files])
        running.start_marking(exam())
    return redirect(url_for("marking.show"), 303)


def _files(shelf: Shelf, item: str) -> list[Kept]:
    return shelf.item(item) if item != TYPED and shelf.item(item) else abort(404)


def _columns(shelf: Shelf, files: Sequence[Kept]) -> Iterator[Column]:
    unaided = Columns(FieldNames(course().sheets.assignment), {})
    for kept in files:
        for table in _tables(
            Member(kept.file, partial(read_bytes, shelf.path(kept.file))), unaided
        ):
            layout = unaided.layout(table.header.cells)
            for column, heading in enumerate(table.header.cells):
                cells = list(dict.fromkeys(filter(None, (r.cell(column) for r in table.rows))))
                about = cells[:EXAMPLES], _found(layout, column), kept.columns.get(heading, "")
                yield from [Column(heading, *about)] if heading else []


def _tables(member: Member, columns: Columns, may_nest: bool = True) -> Iterator[Table]:
    def likeness(cells: Sequence[str]) -> int:
        """Where no row looks like a header, it is the first of the fullest."""
        return 1000 * columns.layout(cells).score + sum(map(bool, cells))

    with suppress(InputError):  # The list of files says why.
        if is_table(member.name):
            yield from tables_in(member.read(), member.name, likeness, "", lambda warning: None)
        elif is_archive(member.name) and may_nest:
            for inner in in_archive(member.read(), member.name):
                yield from _tables(inner, columns, may_nest=False)


def _found(layout: Layout, column: int) -> str:
    roles = {
        "student": (*layout.people.ids, *layout.people.logins, layout.people.canvas_id),
        "email": layout.people.emails,
        "name": layout.people.names,
        "version": [layout.version],
        "time": layout.time,
        "field": [each for naming, _ in layout.pairs for each in naming],
        "answer": [answer for _, answer in layout.pairs],
        "": layout.unused,
    }
    role = next((name for name, own in roles.items() if column in own), "ignore")
    return layout.fields.get(column, role)


def _questions() -> list[SheetQuestion]:
    """Each alternative of a pool, on the sheet that has the most boxes for it."""
    sheets, fullest = course().sheets, dict[str, tuple[int, Record]]()
    for record in sheets.records.values():
        for exercise in sheets.exercises(record.id):
            name, count = in_pool(exercise.question.id, exercise.issued), len(exercise.points)
            if name not in fullest or count > fullest[name][0]:
                fullest[name] = count, record
    found = (questions_of(sheets, r, on_sheet(name))[0] for name, (_, r) in fullest.items())
    return sorted(found, key=lambda question: question.number)
