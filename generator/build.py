"""Building an assignment folder, or adding late students to one."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from generator import rebuilding
from generator.assignment import FILE_NAME, Assignment, read_assignment
from generator.drawing.variants import Dealer
from generator.errors import InputError
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.files.writing import move_all, writing_to
from generator.messages import check_messages
from generator.output.answer_templates import TEMPLATES, holds_answers
from generator.output.earlier_rows import SEAL, earlier_rows, seal
from generator.output.listings import listings
from generator.output.printing import FOLDERS, Format, Printer
from generator.roster import Student
from generator.workers import Workers
from question_bank.options import OptionError

DRAFTS = ".drafts"


@dataclass(frozen=True)
class Order:
    """What to build."""

    exam: Exam
    exam_file: Path
    students: Sequence[Student]
    lettered: bool
    out: Path
    format: Format


def build(order: Order, workers: Workers, warn: Warn) -> tuple[Assignment, list[str]]:
    """Returns the assignment, and the ids of the students that this run added to it."""
    if order.format == "pdf":
        _check_pango()
    try:
        order.exam.marking.check_drop(order.exam.question)
    except OptionError as error:
        raise InputError(order.exam_file, error.key, error.cause, error.fix) from None
    for question in order.exam.question:
        for caution in question.cautions():
            warn(f"{question.id}: {caution}")
    if order.exam.formula_sheet and (
        recited := [q for q in order.exam.question if q.ASKS_FOR_FORMULAS]
    ):
        warn(f"The formula sheet may give away the answers to the {recited[0].kind}.")
    with writing_to(order.out):
        earlier = _earlier(order)
        issued = earlier.students if earlier else ()
        known = {record.id for record in issued}
        late = [student for student in order.students if student.id not in known]
        dealt = Dealer(order.exam, order.exam_file, issued, warn).deal(
            late, order.lettered, workers
        )
        records = rebuilding.in_roster_order(order.students, [*issued, *dealt], warn)
        assignment = Assignment(exam=order.exam, versions=order.lettered, students=tuple(records))
        check_messages(assignment)
        _write(order, assignment, earlier, workers, warn)
    if earlier and (tables := rebuilding.changed_rules(earlier.exam, order.exam)):
        warn(f"The new {tables} is stored. Run `trendsheet grade` again to see whose marks move.")
    return assignment, [student.id for student in late]


def _check_pango() -> None:
    from templates.pdf.pango import can_print, pango_command, weasyprint_fault

    if not can_print():
        fix = f"Install it with: {pango_command()}\nOr use --format html and print from a browser."
        raise InputError("--format pdf", "", "PDFs need the Pango library, which is missing", fix)
    if fault := weasyprint_fault():
        raise InputError("--format pdf", "", *fault)


def _earlier(order: Order) -> Assignment | None:
    if not (order.out / FILE_NAME).exists():
        return None
    earlier = read_assignment(order.out)
    rebuilding.check_unchanged(order.exam, order.exam_file, earlier, order.out)
    rebuilding.check_same_class(order.students, order.lettered, earlier, order.out)
    return earlier


def _write(
    order: Order, assignment: Assignment, earlier: Assignment | None, workers: Workers, warn: Warn
) -> None:
    drafts = order.out / DRAFTS
    drafts.mkdir(exist_ok=True)
    # assignment.json moves first: no sheet is ever in the folder without the means to mark it.
    contents = {FILE_NAME: assignment.as_bytes()}
    contents |= listings(assignment, earlier_rows(order.out, earlier, assignment), workers)
    contents[SEAL] = seal(contents)
    contents[rebuilding.EXAM_FILE_NOTE] = rebuilding.exam_file_note(order.exam_file, order.out)
    for name in TEMPLATES:
        if holds_answers(order.out / name):
            warn(f"{order.out / name} has answers typed into it, and was left as it is.")
            del contents[name]
    moves = {drafts / name: order.out / name for name in contents}
    for name, content in contents.items():
        (drafts / name).write_bytes(content)
    if order.format != "none":
        printer = Printer(order.exam, order.out, drafts, order.format)
        printer.check_characters(assignment.students, warn)
        outdated = _outdated(printer, assignment, earlier)
        moves |= printer.print(assignment.students, outdated, workers)
    if earlier:
        _warn_of_other_formats(order, assignment, earlier, warn)
    move_all(moves)
    shutil.rmtree(drafts)


def _warn_of_other_formats(order: Order, now: Assignment, earlier: Assignment, warn: Warn) -> None:
    for other in sorted({"pdf", "html"} - {order.format}):
        sheets, keys = (order.out / f"{name}.{other}" for name in FOLDERS.values())
        if sheets.exists() and len(earlier.students) < len(now.students):
            warn(f"{sheets} lacks the new students. Build with --format {other}.")
        if keys.exists() and earlier.exam.marking.rule != now.exam.marking.rule:
            warn(f"{keys} and its grid show the old windows. Build with --format {other}.")


def _outdated(printer: Printer, assignment: Assignment, earlier: Assignment | None) -> set[Path]:
    """Whatever bears a new student's name is a stranger's file."""
    known = {record.id for record in earlier.students} if earlier else set()
    return {
        printer.place(template, record.id)
        for record in assignment.students
        for template in FOLDERS
        if record.id not in known or (template == "key" and not printer.keys_are_current)
    }
