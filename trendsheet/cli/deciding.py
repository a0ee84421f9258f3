"""The commands on the instructor's decisions: decide, history and undo."""

from pathlib import Path
from typing import Annotated

import typer

import trendsheet
from trendsheet.cli.terminal import reporting_errors, say, warn

LONGEST_SHOWN = 200
Folder = Annotated[Path, typer.Argument(metavar="DIR")]


def decide(
    assignment: Folder,
    student: Annotated[str, typer.Argument(metavar="STUDENT")],
    what: Annotated[str, typer.Argument(metavar="WHAT")],
    value: Annotated[str, typer.Argument(metavar="[VALUE]", show_default=False)] = "",
    comment: Annotated[str, typer.Option(metavar="TEXT", help="Kept with the decision.")] = "",
) -> None:
    """Give a mark by hand, an extension, another attempt and the like.

    \b
    WHAT VALUE
    q1.slope 0.5           Points for a field, a part, a question or the total
    q1.slope ok            You have looked, and the mark stands
    bonus 1                Points on top of the total, or off it with -1
    late excused           No penalty for the late work that is in
    deadline 2027-01-16    An extension; a time such as "2027-01-16 10:00" will do
    extra_attempts 1       Further attempts
    attempt 2              The attempt that counts; draft accepts the online draft
    sheet 1243             Mark against the sheet of this id or variant code
    script "a.csv, row 5"  That row or file is this student's, whomever it names
    status withdrawn       Leave the student out of the exports
    q1.slope.reading 2.79  What is written in a scanned box; or ok, or blank
    blanks ok              Their empty boxes are blank; with class, everybody's
    missing ok             Their missing pages were never handed in

    \b
    With a page such as "scan.pdf, page 3" as the STUDENT:
    page "1234 2"          It is page 2 of this student's sheet; or aside
    id 1234                Whose copy of a lettered version it is part of

    The value auto takes any of these back. With class as the STUDENT, ok settles a row of review
    about a whole file or part.
    """
    with reporting_errors():
        decided = trendsheet.decide(assignment, student, what, value, comment=comment)
    _report_change(decided)


def history(
    assignment: Folder,
    student: Annotated[str | None, typer.Argument(metavar="[STUDENT]", show_default=False)] = None,
) -> None:
    """List every decision, or explain one student's mark."""
    from generator.output.listings import points_text

    with reporting_errors():
        decided = trendsheet.history(assignment, student)
    for number, attempt in enumerate(decided.attempts, 1):
        say(f"Attempt {number}: {attempt}")
    for mark in decided.result.marks if decided.result else ():
        points = f"{points_text(mark.points)} of {points_text(mark.maximum)}"
        answer = f"{_short(mark.given)} is {mark.verdict}" if mark.given else "blank"
        say(f"  {mark.field}: {answer}, {points}. {mark.note}".rstrip())
    if not decided.decisions:
        say("Nothing has been decided.")
    _report(decided)


def undo(assignment: Folder, number: Annotated[int, typer.Argument(metavar="NUMBER")]) -> None:
    """Take back the decision with this number, which `history` shows."""
    with reporting_errors():
        decided = trendsheet.undo(assignment, number)
    _report_change(decided)


def _report_change(decided: "trendsheet.Decided") -> None:
    _report(decided)
    say("Run `trendsheet grade` again to bring the results up to date.")


def _report(decided: "trendsheet.Decided") -> None:
    from generator.output.listings import total_text

    warn(decided.warnings)
    for decision in decided.decisions:
        _show(decision)
    if result := decided.result:
        total = f"{total_text(result.total)} in all, " if result.marks else ""
        say(f"{result.student}: {total}status {result.status}.")
    for item in decided.review:
        say(f"To review, {item.field}: {item.reason}")


def _show(decision: "trendsheet.Decision") -> None:
    from generator.output.listings import points_text

    who = decision.student or ("" if decision.page else "class")
    said = " ".join(filter(None, [who, decision.what, decision.value]))
    time = decision.time.astimezone().strftime("%Y-%m-%d %H:%M, ") if decision.time else ""
    say(f"Decision {decision.number}: {said} ({decision.state}; {time}{decision.source})")
    if decision.comment:
        say(f"  Comment: {decision.comment}")
    if decision.page:
        read = "".join(f", read as {_short(text)}" for text in (decision.answers or {}).values())
        say(f"  Made on: {decision.page}{read}")
    if decision.maximum and decision.automatic is not None:
        answers = "; ".join(f"{name} = {text}" for name, text in (decision.answers or {}).items())
        mark = f"{points_text(decision.automatic)} of {points_text(decision.maximum)}"
        say(f"  Made on: {_short(answers) or 'no answer'}, marked {mark}")


def _short(text: str) -> str:
    return " ".join(text.split())[:LONGEST_SHOWN] + ("..." if len(text) > LONGEST_SHOWN else "")
