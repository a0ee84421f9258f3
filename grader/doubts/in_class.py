"""What needs the instructor's eye and shows only when the scripts are seen together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from generator.assignment import Assignment
from grader.copying.evidence import evidence
from grader.copying.search import Fit, fits
from grader.decisions.decision import OK
from grader.decisions.grounds import Grounds
from grader.decisions.history import History, InForce
from grader.doubts.faults import Answered, faults
from grader.marked_script import MarkedScript
from grader.review import TOTAL, ReviewItem, covers
from grader.scripts.matching import Claim
from question_bank.pool import on_sheet
from templates.text.words import Words

# Unused versions join the search for copying, up to this many.
MOST_SPARE_SHEETS = 200
RAREST = 1e-6


@dataclass
class ClassDoubts:
    review: list[ReviewItem] = field(default_factory=list)
    held: set[str] = field(default_factory=set)  # The students whose marks wait for them.
    grounds: dict[int, Grounds] = field(default_factory=dict)  # As in a MarkedScript.


class Missing(NamedTuple):
    """Work that counted in an earlier run, in a file that this run was not given."""

    student: str
    fingerprint: str
    file: str


def class_doubts(
    scripts: Sequence[MarkedScript], decided: InForce, missing: Sequence[Missing]
) -> ClassDoubts:
    """An `ok` holds for the work that it was given on, so later work is looked at anew."""
    doubts, work = ClassDoubts(), defaultdict[str, dict[str, str]](dict)
    for subject, reason, concerned in _faults([s for s in scripts if not s.is_withdrawn], missing):
        work[subject] |= {fingerprint: student for student, fingerprint in concerned}
        ok = decided.get("ok", subject)
        seen = ok.grounds.work if ok else {}
        if held := {
            s for s, fingerprint in concerned if seen is not None and fingerprint not in seen
        }:
            wait = f"{len(held)} of the marks are not exported until you mend it, or enter {OK}."
            doubts.review.append(ReviewItem("class", "", subject, "", f"{reason} {wait}"))
            doubts.held |= held
    nothing = {"answers": {}, "automatic": 0, "maximum": 0, "by_hand": {}, "late_share": 1}
    for each in decided:
        doubts.grounds[each.number] = Grounds.model_validate({"work": work[each.field], **nothing})
    return doubts


def _faults(
    scripts: Sequence[MarkedScript], missing: Sequence[Missing]
) -> Iterator[tuple[str, str, list[tuple[str, str]]]]:
    """Each one's subject and reason, and the students and fingerprints that it concerns."""
    answered = (_answered(script, claim) for script in scripts for claim in script.choice.counted)
    for fault in faults([each for each in answered if each.marks]):
        yield (
            fault.subject,
            fault.reason,
            [(e.student, e.entry.fingerprint) for e in fault.concerned],
        )
    # The others are absent, and go to no gradebook anyway.
    still_marked = {script.student for script in scripts if script.marks}
    for file in dict.fromkeys(each.file for each in missing):
        own = (each for each in missing if each.file == file and each.student in still_marked)
        reason = "An earlier run counted answers in this file, and this run was not given it."
        yield file, reason, [(each.student, each.fingerprint) for each in own]


def _answered(script: MarkedScript, claim: Claim) -> Answered:
    marks = {m.field: m for m in script.marks if m.maximum and m.verdict not in ("blank", "manual")}
    if len(script.choice.counted) > 1:
        names = [name for name, _ in claim.entry.cells]
        marks = {f: mark for f, mark in marks.items() if any(covers(name, f) for name in names)}
    for each in script.case.decided.every("points"):
        marks = {f: mark for f, mark in marks.items() if not covers(each.field, f)}
    # A missed answer with full points was given to everybody, or its mistake is allowed.
    marks = {f: m for f, m in marks.items() if m.verdict == "correct" or m.points != m.maximum}
    if script.boxes.has_unread_ink:
        # They have answered, and nobody knows yet whether they missed.
        marks = {f: replace(mark, verdict="manual") for f, mark in marks.items()}
    return Answered(script.student, claim.entry, marks, script.picks, script.record.issued)


def copying(assignment: Assignment, scripts: Sequence[MarkedScript]) -> Iterator[ReviewItem]:
    exam, by_student = assignment.exam, {script.student: script for script in scripts}
    sheets = {script.record.id: script.evidence for script in scripts}
    spare = [record for record in assignment.students if record.id not in sheets]
    for record in spare[:MOST_SPARE_SHEETS]:
        sheets[record.id] = evidence(record.exercises(exam), (), Words(exam.style))
    misses = {s.student: s.evidence.misses for s in scripts if not s.is_withdrawn}
    for fit in fits(misses, sheets):
        answers = dict.fromkeys(f"{on_sheet(miss.slot[0])} = {miss.given}" for miss in fit.answers)
        source = by_student[fit.student].choice.counted[0].entry.source
        about = "; ".join(answers), _copying_reason(fit, len(answers), assignment.versions)
        yield ReviewItem("copying", fit.student, TOTAL, *about, source, assignment.maximum)


def _copying_reason(fit: Fit, count: int, lettered: bool) -> str:
    sheet = f"version {fit.sheet}" if lettered else f"the sheet of {fit.sheet}"
    classes = float(f"{1 / max(fit.by_chance, RAREST):.0e}")
    return (
        f"Of {fit.wrong} answers that miss this student's own sheet, {count} fit {sheet}. "
        f"Chance gives such a fit in roughly 1 class in {classes:,.0f}"
        f"{' or fewer' if fit.by_chance < RAREST else ''}. It may be copying, or a swapped sheet. "
        "No mark was changed."
    )


def as_answered(items: Sequence[ReviewItem], history: History) -> list[ReviewItem]:
    """Without the rows that the instructor has noted, and with their comments on the others."""
    rows = {(d.action, d.review_row): d for d in history.latest.values() if d.review_row}
    names = [item.name if rows else "" for item in items]
    kept = []
    for item, name in zip(items, names, strict=True):
        if ("ok", name) not in rows:
            own = rows.get(("comment", name))
            comment = own.comment if own else _comment(item, history.in_force(item.student), names)
            kept.append(replace(item, comment=comment) if comment else item)
    return kept


def _comment(item: ReviewItem, decided: InForce, listed: Sequence[str]) -> str:
    """A comment whose own row has moved or gone is shown on another about the same script."""
    about = (
        d for d in decided if d.what == item.field and d.review_row not in filter(None, listed)
    )
    comments = sorted((each.number, each.comment) for each in about if each.comment)
    return comments[-1][1] if comments else ""
