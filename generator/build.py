"""Building an assignment folder, or bringing an issued one up to date."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from generator import rebuilding
from generator.assignment import FILE_NAME, Assignment, Record, read_assignment
from generator.corrections import effects, own_steps, retakes
from generator.corrections.changes import Change
from generator.drawing.variants import Dealer
from generator.errors import placed
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.files.moving import move_all
from generator.files.writing import writing_to
from generator.messages import check_messages
from generator.output.answer_templates import TEMPLATES, holds_answers
from generator.output.earlier_rows import SEAL, earlier_rows, seal
from generator.output.listings import listings
from generator.output.pdf_route import BrowserRoute, browser_route
from generator.output.printing import Format, Printer
from generator.output.upkeep import FORMATS, Plan, Shelf
from generator.roster import Student
from generator.workers import Workers

DRAFTS = ".drafts"
# The parts of an exam that `export` writes into a quiz's questions.
EXPORTED = ("question", "marking", "second_language", "irregular")
OLD_QUIZ = (
    "If you exported this exam, the LMS's copy is out of date. Give Moodle's Responses report to "
    "`trendsheet grade`, or replace the quiz's questions with a new export."
)
NAMED_BOXES = (
    "field_names = false is for paper, but fillable = true is not. The boxes keep their names, "
    "which a PDF viewer may show, and a student who types into a text file instead will lack them."
)
OWN_NAMES = (
    "field_names = false does not reach your own templates. Where they print part.name, "
    "put it inside {% if exam.field_names %}."
)
NO_MARKS = (
    "scannable = true needs --format pdf. Web pages have no corner marks and no codes, so each "
    "scanned page of them has to be placed by hand."
)


@dataclass(frozen=True)
class Order:
    """What to build."""

    exam: Exam
    exam_file: Path
    students: Sequence[Student]
    lettered: bool
    out: Path
    format: Format


@dataclass(frozen=True)
class Outcome:
    """What a build did to the sheets that were issued before it."""

    before: Sequence[Record]
    assignment: Assignment
    changes: Sequence[Change]
    affected: effects.Affected

    @property
    def added(self) -> list[str]:
        return [record.id for record, was in self._pairs() if not was]

    @property
    def corrected_ids(self) -> dict[str, str]:
        return {was.id: record.id for record, was in self._pairs() if was and was.id != record.id}

    @property
    def retakes(self) -> list[str]:
        return [record.id for record, was in self._pairs() if was and was.variant != record.variant]

    def outdated(self, template: str) -> list[str]:
        return [r.id for r in self.assignment.students if (template, r.variant) in self.affected]

    def _pairs(self) -> list[tuple[Record, Record | None]]:
        known = {record.first_variant: record for record in self.before}
        return [(record, known.get(record.first_variant)) for record in self.assignment.students]


def build(order: Order, workers: Workers, warn: Warn) -> Outcome:
    browser = browser_route() if order.format == "pdf" else None
    with placed(order.exam_file):
        order.exam.marking.check_drop(order.exam.question)
    for caution in cautions(order.exam):
        warn(caution)
    if order.exam.scannable and order.format == "html":
        warn(NO_MARKS)
    with writing_to(order.out):
        earlier = _earlier(order)
        mended, changes = rebuilding.corrected(earlier, order.exam, order.exam_file, order.out)
        with placed(order.exam_file):
            own_steps.check_sheets(earlier, mended, workers)
        assignment = mended.model_copy(update={"students": _class(order, mended, workers, warn)})
        check_messages(assignment)
        affected = effects.affected(earlier, mended, workers)
        plan = Plan(earlier.students, assignment.students, affected)
        _write(order, assignment, earlier, plan, browser, workers, warn)
    if any(change.place.startswith(EXPORTED) for change in changes):
        warn(OLD_QUIZ)
    if new := rebuilding.changed_rules(changes):
        warn(f"The new {new} is stored. Run `trendsheet grade` again to see whose marks move.")
    return Outcome(earlier.students, assignment, changes, affected)


def cautions(exam: Exam) -> Iterator[str]:
    for name, question in exam.alternatives.items():
        yield from (f"{name}: {caution}" for caution in question.all_cautions(exam.alternatives))
    recited = [question for question in exam.alternatives.values() if question.ASKS_FOR_FORMULAS]
    if exam.formula_sheet and recited:
        yield f"The formula sheet may give away the answers to the {recited[0].kind}."
    if exam.field_names is False and exam.fillable:
        yield NAMED_BOXES
    if exam.field_names is False and any("part.name" in t for t in (exam.templates or {}).values()):
        yield OWN_NAMES


def _earlier(order: Order) -> Assignment:
    """In a new folder it has no students."""
    if not (order.out / FILE_NAME).exists():
        return Assignment(exam=order.exam, versions=order.lettered, students=())
    earlier = read_assignment(order.out)
    rebuilding.check_same_class(order.lettered, earlier, order.out)
    return earlier


def _class(order: Order, earlier: Assignment, workers: Workers, warn: Warn) -> tuple[Record, ...]:
    """The issued sheets under their right ids, with new ones for late students and retakes."""
    issued = rebuilding.with_corrected_ids(order.students, earlier.students, order.out, warn)
    dealer = Dealer(order.exam, order.exam_file, issued, warn)
    records = {record.id: record for record in issued}
    late = [student for student in order.students if student.id not in records]
    again = {dealer.stand_in(record): record for record in retakes.due(order.students, issued)}
    dealt = {each.id: each for each in dealer.deal([*late, *again], order.lettered, workers)}
    retaken = [retakes.with_new_sheet(record, dealt.pop(s.id)) for s, record in again.items()]
    retakes.caution(order.exam, retaken, order.out, warn)
    records |= dealt | {record.id: record for record in retaken}
    kept = {each.id: each for each in earlier.students if records.get(each.id) == each}
    rebuilding.warn_of_new_names(order.students, kept, warn)
    return tuple(rebuilding.in_roster_order(order.students, [*records.values()], order.out, warn))


def _write(
    order: Order,
    now: Assignment,
    earlier: Assignment,
    plan: Plan,
    browser: BrowserRoute | None,
    workers: Workers,
    warn: Warn,
) -> None:
    drafts = order.out / DRAFTS
    drafts.mkdir(exist_ok=True)
    shelves = {format: Shelf(plan, order.out, drafts, format) for format in FORMATS}
    # What is out of date is noted first: once the exam is stored, no later run could tell.
    moves = {draft: place for shelf in shelves.values() for draft, place in shelf.noted().items()}
    moves |= _drafted(_listed(order, now, earlier, workers, warn), drafts, order.out)
    for shelf in shelves.values():
        moves |= {draft: shelf.place(name) for name, draft in shelf.carried.items()}
    if order.format != "none":
        printer = Printer(order.exam, shelves[order.format], browser)
        printer.check_characters(now.students, warn)
        moves |= printer.print(now.students, workers, warn)
    move_all(moves)
    for shelf in shelves.values():
        shelf.tidy(moves.values())
        if shelf.format != order.format:
            _warn_of_other_format(shelf, now, earlier, warn)
    shutil.rmtree(drafts)


def _listed(
    order: Order, now: Assignment, earlier: Assignment, workers: Workers, warn: Warn
) -> dict[str, bytes]:
    # assignment.json moves first: no sheet is ever in the folder without the means to mark it.
    contents = {FILE_NAME: now.as_bytes()}
    contents |= listings(now, earlier_rows(order.out, earlier, now), workers)
    contents[SEAL] = seal(contents)
    contents[rebuilding.EXAM_FILE_NOTE] = rebuilding.exam_file_note(order.exam_file, order.out)
    for name in TEMPLATES:
        if holds_answers(order.out / name):
            warn(f"{order.out / name} has answers typed into it, and was left as it is.")
            del contents[name]
    return contents


def _drafted(contents: Mapping[str, bytes], drafts: Path, out: Path) -> dict[Path, Path]:
    """The moves of the files that have changed."""
    moves = {}
    for name, content in contents.items():
        if not (out / name).is_file() or (out / name).read_bytes() != content:
            (drafts / name).write_bytes(content)
            moves[drafts / name] = out / name
    return moves


def _warn_of_other_format(shelf: Shelf, now: Assignment, earlier: Assignment, warn: Warn) -> None:
    if not (stale := shelf.stale_class_files()):
        return
    sheets, keys = shelf.place("sheets"), shelf.place("keys")
    said = [f"Out of date in {shelf.out}: {', '.join(stale)}."]
    if sheets.name in stale and len(earlier.students) < len(now.students):
        said.append(f"{sheets.name} lacks the new students.")
    if keys.name in stale and earlier.exam.marking.rule != now.exam.marking.rule:
        said.append(f"{keys.name} and its grid show the old windows.")
    warn(f"{' '.join(said)} Build with --format {shelf.format}.")
