"""What in one student's work needs the instructor's eye."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from generator.assignment import Record
from generator.exam.marking import is_within, part_of
from generator.exam.model import Exam
from generator.output.listings import total_text
from grader.adjustments import earned, possible
from grader.marking.marker import Mark
from grader.paper.written import UNCONFIRMED
from grader.review import TOTAL, ReviewItem, ReviewKind
from grader.roll import Case
from grader.script_marker import ScriptMarker
from grader.scripts.attempts import Choice, Outcome, deadline_of
from grader.scripts.entries import Entry
from grader.scripts.fields import by_field
from grader.scripts.matching import Claim
from question_bank.exercise import Exercise
from question_bank.pool import in_pool, number_in

KINDS: dict[Outcome, ReviewKind] = {"late": "late", "empty": "doubt", "replaced": "duplicate"}
WAITING = ("unreadable", "manual")


class ScriptReview:
    def __init__(self, case: Case, choice: Choice[Claim], marker: ScriptMarker) -> None:
        self.case, self.choice, self.marker, self.exam = case, choice, marker, marker.exam
        self.student, self.counted = case.sitter.id, choice.counted

    def items(
        self, record: Record, automatic: Sequence[Mark], marks: Sequence[Mark]
    ) -> Iterator[ReviewItem]:
        """`marks` are the automatic ones with the instructor's, before any penalty."""
        if self.case.decided.get("status"):
            return
        for kind, entry, given, reason in (*self._about_counted(marks), *self._about_rest(marks)):
            most = possible(marks) or None
            yield ReviewItem(kind, self.student, TOTAL, given, reason, entry.source, most)
        marking, own = record.marking(self.exam), {part_of(mark.field) for mark in automatic}
        for item in self._about_fields(record, automatic):
            # Under a part of another alternative, an answer may be in the wrong column.
            name = item.field if part_of(item.field) in own else item.field.partition(".")[0]
            if not (marking.drops(name) or marking.gives(name)):
                yield item

    def _about_fields(self, record: Record, marks: Sequence[Mark]) -> Iterator[ReviewItem]:
        student, exercises = self.student, self.marker.exercises(record)
        names = {mark.field for mark in marks if mark.verdict not in WAITING}
        for claim in (c for c in self.counted if not names.issuperset(dict(c.entry.cells))):
            source = claim.entry.source
            typed, strays = by_field(claim.entry.cells, exercises, self.exam.style)
            for mark in marks:
                is_confirmed = mark.field in typed and typed[mark.field].problem != UNCONFIRMED
                if mark.verdict in ("unreadable", "manual") and is_confirmed:
                    about = mark.field, mark.given, mark.note or "It is marked by hand."
                    yield ReviewItem(mark.verdict, student, *about, source, mark.maximum)
            for name, cell in strays:
                yield ReviewItem("doubt", student, name, cell.text, _stray(name, exercises), source)

    def _about_counted(self, marks: Sequence[Mark]) -> Iterator[tuple[ReviewKind, Entry, str, str]]:
        for claim in self.counted:
            if doubt := " ".join(filter(None, [claim.entry.doubt, self._guessed_sheet(claim)])):
                yield "doubt", claim.entry, "", doubt
            if reason := self._after_solutions(claim):
                yield "solutions", claim.entry, "", reason
        if self.choice.is_late:
            entry, share = self.counted[0].entry, total_text(100 * self.exam.hand_in.late)
            kept = f"it keeps {share}% of the {total_text(earned(marks))} points that it earns"
            yield "late", entry, entry.answers, f"{self._lateness(entry)}, so {kept}."

    def _about_rest(self, marks: Sequence[Mark]) -> Iterator[tuple[ReviewKind, Entry, str, str]]:
        if self.case.decided.get("attempt"):
            return  # That decision returns to review by itself if other work comes in.
        for claim, outcome in self.choice.others:
            entry = claim.entry
            # Repeats are expected where the instructor has allowed one, and among online attempts.
            is_online = not (entry.origin or (self.counted and self.counted[0].entry.origin))
            is_expected = outcome == "replaced" and (claim.is_retaken or is_online)
            if not is_expected:
                kind = "rival" if self._is_rival(entry, marks) else KINDS[outcome]
                yield kind, entry, entry.answers, self._why_not_counted(claim, outcome)
            elif reason := self._may_be_best(claim, marks):
                yield "rival" if entry.paper else "duplicate", entry, entry.answers, reason

    def _is_rival(self, entry: Entry, counted: Sequence[Mark]) -> bool:
        """A paper that does not count is read by nobody, so it must not hide better work."""
        if not (entry.paper and entry.cells):
            return False
        answered = {mark.field for mark in counted if mark.given}
        is_second = any(claim.entry.paper for claim in self.counted)
        return is_second or not answered.issuperset(dict(entry.cells))

    def _guessed_sheet(self, claim: Claim) -> str:
        own = self.case.sitter.record
        if not own.earlier_sheets or claim.is_sheet_known or claim.entry.drawn:
            return ""
        if claim.record.variant == own.variant and len(self.case.attempts) > 1:
            return ""
        which = "the newest" if claim.record.variant == own.variant else "an earlier"
        return (
            f"This student has a retake, and the answers name no sheet. They were marked against "
            f"{which} one, {claim.record.variant}, which they fit best."
        )

    def _after_solutions(self, claim: Claim) -> str:
        seen, time = self.case.saw_solutions.get(claim.record.variant), claim.entry.time
        if seen is None or (time and time <= seen):
            return ""
        opened = f"this student opened the solutions ({time_text(seen, self.exam)})"
        return f"It came in after {opened}." if time else f"It has no time, and {opened}."

    def _may_be_best(self, claim: Claim, counted: Sequence[Mark]) -> str:
        """The best attempt is found by its automatic marks, which an open answer has none of."""
        if self.exam.hand_in.counts != "best":
            return ""
        given = {mark.field: mark for mark in counted}
        marks = self.marker.marks(claim.record, [claim])
        waiting = [mark for mark in marks if mark.verdict in WAITING]
        new = [m for m in waiting if m.field not in given or given[m.field].given != m.given]
        if not new or earned(marks) + possible(waiting) <= earned(counted):
            return ""
        fields = ", ".join(mark.field for mark in new)
        return (
            f"{self.counted[0].entry.source} counts, but this may be better once {fields} is read."
        )

    def _why_not_counted(self, claim: Claim, outcome: Outcome) -> str:
        entry = claim.entry
        if outcome == "empty":
            return entry.doubt or "It was handed in blank, and another attempt counts."
        why = self._lateness(entry) if outcome == "late" else "A duplicate of another attempt"
        counts = f"{self.counted[0].entry.source} counts"
        worth = f"this one would earn {total_text(self.marker.score(claim))}"
        return f"{why}: {counts}, and {worth}. {entry.doubt}".strip()

    def _lateness(self, entry: Entry) -> str:
        times = entry.time, deadline_of(entry, self.exam.hand_in)
        came, due = (time_text(time, self.exam) for time in times)
        return f"It is late (handed in {came}, due {due})"


def _stray(name: str, exercises: Sequence[Exercise]) -> str:
    reason = "Not marked: this student's sheet has no such field."
    for each in exercises:
        question = each.question.id
        if is_within(name, question) and number_in(each.issued):
            parts = ", ".join(f"{question}.{part.name}" for part in each.parts)
            return f"{reason} It has the alternative {in_pool(question, each.issued)}: {parts}."
    return reason


def time_text(time: datetime | None, exam: Exam) -> str:
    return time.astimezone(exam.hand_in.zone).isoformat(" ", "seconds") if time else ""
