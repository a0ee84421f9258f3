"""The drill command."""

import io
import random
import sys
from typing import Annotated

import typer

import trendsheet
from trendsheet.cli.terminal import reporting_errors


def drill(
    kind: Annotated[str | None, typer.Argument(metavar="[KIND]")] = None,
    language: Annotated[str, typer.Option(metavar="L", help="en, ar, fa or fr.")] = "en",
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", help="The same N gives the same exercise.", show_default="new"),
    ] = None,
) -> None:
    """Practise one exercise a step at a time. KIND may name a case: least_squares.even."""
    from generator.errors import suggestion
    from generator.messages import reporting_missing_messages
    from grader.practice.exercises import fresh_number
    from grader.practice.skills import skill_named, skills
    from templates.text.language import language_codes
    from trendsheet.cli.lesson import Lesson

    number = fresh_number() if seed is None else seed
    with reporting_errors():
        if language not in language_codes():
            fix = f"Choose from {', '.join(language_codes())}."
            raise trendsheet.InputError("--language", language, "there is no such language", fix)
        skill = skill_named(random.Random(number).choice(list(skills())) if kind is None else kind)
        if skill is None:
            fix = suggestion(str(kind), skills())
            raise trendsheet.InputError(str(kind), "", "there is no such kind", fix)
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    with reporting_errors(), reporting_missing_messages():
        Lesson(skill, number, language).run()
