"""Deciding, undoing and explaining outside a run of `grade`, on the work that is known."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from generator.assignment import Assignment, read_assignment
from generator.errors import quoted, suggestion
from generator.exam.hand_in import extended
from generator.exam.model import Exam
from generator.files.decoding import Warn
from generator.workers import Workers
from grader.decisions.deciding import new_decisions, undoing
from grader.decisions.decision import AUTO, ON_PAGE, Decision
from grader.decisions.history import History
from grader.decisions.instructions import Instruction
from grader.decisions.storage import read_decisions, store_decisions
from grader.doubts.in_class import Missing
from grader.grade import ClassResult, class_result
from grader.homework.entries import Online, read_online
from grader.marked_script import MarkedScript, mark_scripts
from grader.paper.scans import Scans
from grader.results.last_run import LastRun
from grader.roll import Case, Roll
from grader.scripts.entries import Entry
from grader.scripts.identities import Identities
from grader.scripts.last_files import last_files

Marking = Callable[[Exam, Sequence[Case]], list[MarkedScript]]


def mark_afresh(exam: Exam, cases: Sequence[Case]) -> list[MarkedScript]:
    return mark_scripts(exam, cases, Workers())


@dataclass(frozen=True)
class KnownWork:
    folder: Path
    assignment: Assignment
    online: Online
    files: Sequence[Entry]
    find: Identities
    mark: Marking = mark_afresh  # A server has most of the marks at hand.
    scans: Scans | None = None  # And the pile.

    @staticmethod
    def read(folder: Path) -> "KnownWork":
        assignment = read_assignment(folder)
        online, find = read_online(folder, assignment.students), Identities(assignment.students)
        return KnownWork(folder, assignment, online, last_files(folder), find, scans=Scans(folder))

    def roll(self, decisions: Sequence[Decision]) -> Roll:
        entries, saw = [*self.online.entries, *self.files], self.online.saw_solutions
        return Roll(self.assignment, entries, decisions, saw, self.find, self.scans)

    def decide(self, given: Instruction, now: datetime, warn: Warn) -> list[Decision]:
        """Returns the decisions as they were stored."""
        return self.decide_all([given], now, warn)

    def decide_all(self, given: Sequence[Instruction], now: datetime, warn: Warn) -> list[Decision]:
        """In one write. One faulty instruction stops them all."""
        for one in (one for one in given if not (one.value or one.comment)):
            raise one.error("it has no value", "Give a value, or a comment.")
        known = read_decisions(self.folder)
        new = new_decisions(given, self.roll(known), self.online.drafts, now, warn)
        # What is decided about a page rests on that page alone, so it needs no marking.
        if not (on_marks := [each for each in new if each.action not in ON_PAGE]):
            return store_decisions(self.folder, known, new, {})
        roll, students = self.roll([*known, *new]), [each.student for each in on_marks]
        # Only a decision about the class can be about a file that was left off.
        before = LastRun.read(self.folder / "results") if "" in students else LastRun()
        result = marked(roll, students, list(before.missing(roll)), self.mark)
        for each in on_marks:
            _check_is_listed(each, result, given[0])
            _advise(each, roll, now, warn)
        # Whatever format 1 left open is completed by `grade`, which has read the files.
        grounds = {d.number: result.grounds[d.number] for d in new if d.number in result.grounds}
        return store_decisions(self.folder, known, new, grounds)

    def undo(self, number: int, source: str, now: datetime) -> Decision:
        return self.undo_all([number], source, now)[0]

    def undo_all(self, numbers: Sequence[int], source: str, now: datetime) -> list[Decision]:
        history = History(self.assignment, known := read_decisions(self.folder))
        new = [
            undoing(history, number, source, now).model_copy(update={"number": own})
            for own, number in enumerate(dict.fromkeys(numbers), len(known) + 1)
        ]
        return store_decisions(self.folder, known, new, {})


def marked(
    roll: Roll,
    students: Sequence[str],
    missing: Sequence[Missing] = (),
    mark: Marking = mark_afresh,
) -> ClassResult:
    """Only these students, unless one of them is the class, which has the empty id."""
    cases = [case for each in dict.fromkeys(students) if (case := roll.case_of(each))]
    cases = roll.cases if "" in students else cases
    return class_result(roll, mark(roll.assignment.exam, cases), (), missing)


def _check_is_listed(decision: Decision, result: ClassResult, given: Instruction) -> None:
    is_about_class = not (decision.student or decision.review_row) and decision.value != AUTO
    if is_about_class and not result.grounds[decision.number].work:
        listed = [item.field for item in result.review if item.kind == "class"]
        fix = suggestion(decision.field, listed) if listed else "Nothing was changed."
        raise given.error(f"review has no row for the class on {quoted(decision.field)}", fix)


def _advise(decision: Decision, roll: Roll, now: datetime, warn: Warn) -> None:
    """Of a decision that needs another before it has the effect that is probably wanted."""
    student, decided = decision.student, roll.history.in_force(decision.student)
    deadline = extended(roll.assignment.exam.hand_in.deadline, decided.extension)
    if decision.value == AUTO:
        return
    if decision.action == "extra_attempts" and deadline and now > deadline:
        warn(f"The deadline of {student} has passed. Give them a later one too.")
    if decision.draft and decision.draft.saved and deadline and decision.draft.saved > deadline:
        warn(f"The draft of {student} was last changed after the deadline. It counts as on time.")
    if decision.action == "sheet" and not roll.assignment.versions:
        for other in roll.find.code(decision.value):
            if other.id != student and not roll.history.in_force(other.id).get("sheet"):
                warn(f"That is the sheet of {other.id}. If they swapped, decide their sheet too.")
