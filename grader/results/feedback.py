"""A feedback page for each student who was marked."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from generator.assignment import Assignment
from generator.exam.model import Exam
from generator.files.names import file_stem
from generator.workers import Workers
from grader.doubts.in_script import WAITING
from grader.grade import ClassResult, StudentResult
from grader.marked_script import MarkedScript
from grader.marking.marker import Mark
from grader.review import TOTAL, covers
from templates.documents import Script
from templates.results.feedback import Marked, Total, feedback_page

FOLDER = "feedback"
BATCH = 25
SIGNATURE = b'<meta name="generator" content="Trendsheet">'


def pages(assignment: Assignment, result: ClassResult, workers: Workers) -> dict[str, bytes]:
    """By their paths within the results."""
    pairs = zip(result.scripts, result.students, strict=True)
    marked = [(script, total_of(each, assignment)) for script, each in pairs if script.marks]
    contents = workers.map("Feedback", partial(_pages, assignment.exam), marked, BATCH)
    names = (f"{FOLDER}/{file_stem(script.student)}.html" for script, _ in marked)
    return dict(zip(names, contents, strict=True))


def written(results: Path) -> set[Path]:
    """The pages of earlier runs, and nothing else that the folder may hold."""
    files = (path for path in (results / FOLDER).glob("*.html") if path.is_file())
    return {path for path in files if SIGNATURE in path.read_bytes()[:1000]}


def total_of(student: StudentResult, assignment: Assignment) -> Total:
    scaled = None if student.scaled is None else (student.scaled, assignment.out_of)
    return Total(student.total, assignment.maximum, student.bonus, scaled, student.is_held)


def _pages(exam: Exam, scripts: Sequence[tuple[MarkedScript, Total]]) -> list[bytes]:
    return [feedback_page(exam.masthead, *as_told(exam, s), t).encode() for s, t in scripts]


def as_told(exam: Exam, script: MarkedScript) -> tuple[Script, dict[str, Marked]]:
    """The student's sheet, and each mark as they are told of it."""
    sheet = Script(
        script.student, script.name, script.record.variant, script.record.exercises(exam)
    )
    return sheet, {mark.field: _marked(exam, script, mark) for mark in script.marks}


def _marked(exam: Exam, script: MarkedScript, mark: Mark) -> Marked:
    verdict: str = mark.verdict
    marking = script.record.marking(exam)
    names = [
        each.field for each in script.case.decided.every("points") if covers(each.field, mark.field)
    ]
    is_waiting = verdict in WAITING
    is_changed = mark.points != mark.maximum * marking.credit(mark.verdict, mark.mistake)
    if marking.drops(mark.field):
        verdict = "dropped"
    elif marking.gives(mark.field) and not names:
        verdict = "given" if verdict != "correct" else verdict
    elif names and (is_waiting or (is_changed and names != [TOTAL])):
        verdict = "by_hand"
    # A machine's guess at their handwriting is not what the student wrote.
    is_guess = script.paper and mark.field in script.paper.doubts and mark.verdict in WAITING
    answer = "" if is_guess else mark.given, mark.read, mark.expected
    return Marked(*answer, verdict, mark.mistake, mark.points, mark.maximum, mark.note)
