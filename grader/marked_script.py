"""One student's entries, marked: what counts, what it earns, and what needs a look."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from generator.assignment import Record
from generator.exam.model import Exam
from generator.workers import Workers
from grader.adjustments import Adjuster
from grader.copying.evidence import Evidence, evidence
from grader.decisions.grounds import Grounds
from grader.decisions.holding import Present
from grader.doubts.faults import Picks, picks
from grader.doubts.in_script import ScriptReview
from grader.doubts.on_paper import about_boxes, about_missing
from grader.marking.marker import Mark
from grader.paper.accepting import Boxes, without_marked
from grader.paper.written import Paper
from grader.review import TOTAL, ReviewItem
from grader.roll import Case
from grader.script_marker import ScriptMarker, paper_among
from grader.scripts.attempts import Choice, choose
from grader.scripts.matching import Claim
from question_bank.core.text import Text
from question_bank.shared_workings import SharedWorkings
from templates.text.words import Words

BATCH = 50
NOTHING: tuple[Sequence[Mark], Boxes] = (), Boxes()


@dataclass(frozen=True)
class MarkedScript:
    case: Case
    record: Record  # The sheet that it was marked against, which need not be the student's own.
    choice: Choice[Claim]
    marks: Sequence[Mark]
    review: Sequence[ReviewItem]
    is_late: bool  # And the instructor has not set its total.
    is_settled: bool  # The instructor has seen to whatever concerns it as a whole.
    grounds: Mapping[int, Grounds]  # As they are today, by the number of each decision in force.
    shown: Mapping[str, Grounds]  # What its rows of review stand on, by their field.
    evidence: Evidence
    picks: Picks
    boxes: Boxes  # Of its paper, if it has one.

    @property
    def paper(self) -> Paper | None:
        """The scanned script that counts."""
        return paper_among(self.choice.counted)

    @property
    def student(self) -> str:
        return self.case.sitter.id

    @property
    def name(self) -> str:
        return self.case.sitter.name

    @property
    def bonus(self) -> Fraction:
        """It waits for an absent student's work."""
        given = self.case.decided.get("bonus") if self.marks else None
        return given.points if given else Fraction(0)

    @property
    def is_withdrawn(self) -> bool:
        return self.case.decided.get("status") is not None


class _Findings(NamedTuple):
    """What a worker sends back. The sheet and the entries need not make the journey twice."""

    choice: Choice[int]
    variant: str
    marks: Sequence[Mark]
    review: Sequence[ReviewItem]
    is_late: bool
    is_settled: bool
    grounds: Mapping[int, Grounds]
    shown: Mapping[str, Grounds]
    evidence: Evidence
    picks: Picks
    boxes: Boxes


def mark_scripts(exam: Exam, cases: Sequence[Case], workers: Workers) -> list[MarkedScript]:
    findings = workers.map("Marking", partial(_all_findings, exam), cases, BATCH)
    return [_joined(case, found) for case, found in zip(cases, findings, strict=True)]


def _all_findings(exam: Exam, cases: Sequence[Case]) -> list[_Findings]:
    words, workings = Words(exam.style), SharedWorkings(exam.question, exam.marking.rule)
    return [_findings(case, ScriptMarker(exam, words, workings)) for case in cases]


def _joined(case: Case, found: _Findings) -> MarkedScript:
    choice = found.choice.map(case.sitter.claims.__getitem__)
    sheets = (*(claim.record for claim in choice.counted), *case.sitter.record.sheets)
    record = next(sheet for sheet in sheets if sheet.variant == found.variant)
    return MarkedScript(case, record, choice, *found[2:])


def _findings(case: Case, marker: ScriptMarker) -> _Findings:
    exam, decided = marker.exam, case.decided
    claims = _on_their_sheets(case, marker)
    choice = choose(claims, exam.hand_in, marker.score)
    record = choice.counted[0].record if choice.counted else case.sitter.record
    is_present = choice.counted or decided.every("points")
    automatic, boxes = marker.marks_and_boxes(record, choice.counted) if is_present else NOTHING
    share = exam.hand_in.late if choice.is_late else Fraction(1)
    present = Present(case.sitter.id, decided, automatic, case.work, share, case.pages_under)
    adjuster = _by_hand(case, choice, automatic, marker.words)
    doubts = ScriptReview(case, choice, marker).items(record, automatic, adjuster.marks)
    review = [item for item in doubts if not present.settles(item.field)]
    review += present.review()
    if paper := paper_among(choice.counted):
        by_hand = {mark.field for mark in automatic if present.is_marked_by_hand(mark.field)}
        boxes = without_marked(boxes, by_hand, marker.exercises(record), automatic)
        review += () if decided.get("status") else _on_paper(paper, boxes, present)
    total = decided.get("points")
    if total:
        adjuster.set_by_hand([total])
    elif choice.is_late:
        adjuster.penalise(share)
    adjuster.comment(d for d in (*decided.every("ok"), *decided.every("comment")) if d.is_public)
    exercises, places = marker.exercises(record), {id(c): k for k, c in enumerate(claims)}
    return _Findings(
        choice=choice.map(lambda claim: places[id(claim)]),
        variant=record.variant,
        marks=adjuster.marks,
        review=review,
        is_late=choice.is_late and not total,
        is_settled=present.settles(TOTAL),
        grounds={each.number: present.grounds(each.field, each.number) for each in decided},
        shown=present.shown(review),
        # A miss proves nothing while it may follow from an answer that is still unread.
        evidence=evidence(exercises, () if boxes.has_unread_ink else automatic, marker.words),
        picks=picks(exercises, automatic, marker.words),
        boxes=boxes,
    )


def _on_paper(paper: Paper, boxes: Boxes, present: Present) -> Iterator[ReviewItem]:
    """No `ok` for a question or a total settles these: nobody has seen what they are worth."""
    yield from about_boxes(present.student, paper, boxes, present.marks)
    answered = {mark.field for mark in present.marks if mark.given}
    lost = paper.script.missing_fields or [TOTAL]
    if paper.missing and not all(f in answered or present.is_marked_by_hand(f) for f in lost):
        yield about_missing(present.student, paper)


def _by_hand(case: Case, choice: Choice[Claim], marks: Sequence[Mark], words: Words) -> Adjuster:
    """With every mark by hand but the total, which outranks lateness too."""
    adjuster = Adjuster(marks, words)
    if choice.counted and (by := choice.counted[0].by):
        adjuster.note(0, Text("note.matched", given=by, student=case.sitter.id))
    paper = paper_among(choice.counted)
    for index, mark in enumerate(marks if paper and paper.missing else ()):
        if paper and mark.verdict == "blank" and mark.field in paper.script.missing_fields:
            adjuster.note(index, Text("paper.missing"))
    adjuster.set_by_hand(each for each in case.decided.every("points") if each.field != TOTAL)
    adjuster.stop_at_zero()
    return adjuster


def _on_their_sheets(case: Case, marker: ScriptMarker) -> Sequence[Claim]:
    """After a retake, answers that name no sheet go with the earliest that they fit best."""
    own, claims = case.sitter.record, case.sitter.claims
    if not own.earlier_sheets:
        return claims
    claims = [
        claim
        if claim.is_sheet_known or claim.entry.drawn
        else max((replace(claim, record=sheet) for sheet in own.sheets), key=marker.score)
        for claim in claims
    ]
    order = {sheet.variant: number for number, sheet in enumerate(own.sheets)}
    sat = [order.get(claim.record.variant, len(order)) for claim in claims]
    return [
        replace(claim, is_retaken=True) if number < max(sat) else claim
        for claim, number in zip(claims, sat, strict=True)
    ]
