"""Whether each decision about a student still holds. This is the only place that says so."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from generator.output.listings import points_text
from grader.adjustments import earned, possible
from grader.decisions.decision import AUTO, MATTERS, OK, Decision
from grader.decisions.grounds import Answers, Grounds, answers_text, differences
from grader.decisions.history import InForce
from grader.marking.marker import Mark
from grader.review import TOTAL, ReviewItem, covers

# Nobody goes on naming the files of a student who has left, and deciding one sheet of a swap takes
# a doubtful row away from the other student.
ONLY_NEW_WORK = ("status", "sheet")
WORDING = {
    "bonus": "A bonus of {value} was given",
    "late": "Lateness was excused",
    "attempt": "It was decided that {value} counts",
    "sheet": "It was decided to mark against the sheet {value}",
    "status": "The student was withdrawn",
}


def answers_under(field: str, marks: Sequence[Mark]) -> Answers:
    return {mark.field: mark.given for mark in marks if mark.given and covers(field, mark.field)}


@dataclass(frozen=True)
class Present:
    """One student's work as it is marked today, before any mark by hand."""

    student: str
    decided: InForce
    marks: Sequence[Mark]
    work: Mapping[str, str]
    late_share: Fraction  # What the total keeps.
    pages_under: Callable[
        [str], Sequence[str]
    ]  # The ids of the scanned pages with a field's boxes.

    def grounds(self, field: str, number: int = 0) -> Grounds:
        """Of the decision with this number, or of one that is yet to be made."""
        marks = [mark for mark in self.marks if covers(field, mark.field)]
        within = (each for each in self.decided.every("points") if each.number != number)
        return Grounds(
            answers=answers_under(field, marks),
            work=self.work,
            automatic=earned(marks),
            maximum=possible(marks),
            late_share=self.late_share,
            by_hand={each.field: each.points for each in within if covers(field, each.field)},
        )

    def changes(self, decision: Decision) -> list[str]:
        if not decision.rests_on:
            return []
        now = self.grounds(decision.field, decision.number)
        then = decision.grounds.completed(now, decision.field)
        if decision.action in ONLY_NEW_WORK and self.work.keys() <= (then.work or {}).keys():
            return []
        # A mark for a blank box is no reason to export a student whose other answers have gone.
        has_gone = decision.action == "points" and then.work and not self.work
        aspects = dict.fromkeys((*decision.rests_on, *(("work",) if has_gone else ())))
        found = differences(then, now, tuple(aspects))
        # Two scans may be read alike, or not at all, and yet show different writing.
        pages = self.pages_under(decision.field) if decision.page else ()
        is_rescanned = pages and not set(pages).issuperset(decision.page.split())
        return found or (["its page has been scanned again"] if is_rescanned else [])

    def shown(self, review: Sequence[ReviewItem]) -> dict[str, Grounds]:
        """What these rows stand on. Other decisions may come in the same file as their answers."""
        marked = {item.field: TOTAL if item.field in MATTERS else item.field for item in review}
        unknown = {"by_hand": None, "late_share": None}
        return {name: self.grounds(f).model_copy(update=unknown) for name, f in marked.items()}

    def is_marked_by_hand(self, field: str) -> bool:
        return any(covers(each.field, field) for each in self.decided.every("points"))

    def settles(self, field: str) -> bool:
        """A mark by hand that no longer holds has a row of its own. An `ok` just lapses."""
        if self.is_marked_by_hand(field):
            return True
        # Agreeing with a total says nothing of an answer that has not been marked yet.
        oks = (d for d in self.decided.every("ok") if (d.field == TOTAL) == (field == TOTAL))
        return any(covers(each.field, field) and not self.changes(each) for each in oks)

    def review(self) -> Iterator[ReviewItem]:
        for each in (decision for decision in self.decided if decision.action != "ok"):
            if reason := self._why_in_doubt(each):
                now = self.grounds(each.field)
                about = each.what, answers_text(now.answers or {}, each.what), reason
                source = each.label
                yield ReviewItem("override", self.student, *about, source, now.maximum or None)

    def _why_in_doubt(self, decision: Decision) -> str:
        if decision.action == "points":
            return self._about_points(decision)
        if not (changes := self.changes(decision)):
            return ""
        was = WORDING[decision.action].format(value=decision.value_text)
        return (
            f"{was}, but {', and '.join(changes)}. Enter {OK} to keep that, or {AUTO} to drop it."
        )

    def _about_points(self, decision: Decision) -> str:
        marks = [mark for mark in self.marks if covers(decision.field, mark.field)]
        if not marks:
            return f"Not applied: this student's sheet has no such field. Enter {AUTO} to drop it."
        most, changes = possible(marks), self.changes(decision)
        changes += [f"that replaced {decision.unseen}"] if decision.unseen else []
        if not most or not (changes or decision.points > most):
            return ""
        points, then = decision.points_out_of(most), decision.grounds.maximum or most
        if points == decision.points:
            was = f"Given {decision.value_text} by hand"
        elif then == most:
            was = f"Cut to {points_text(most)}, the most it can earn"
        else:
            was = f"Given out of {points_text(then)}, and scaled to {points_text(points)}"
        but = f", but {', and '.join(changes)}" if changes else ""
        return f"{was}{but}. Enter {OK} to keep it, other points, or {AUTO} for the automatic mark."
