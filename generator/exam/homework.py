"""The [homework] table: how `trendsheet serve DIR` takes submissions, and what it shows when."""

from typing import Annotated, Literal

from pydantic import Field, StrictInt

from question_bank.options import Settings

Moment = Literal["after_submission", "after_deadline", "on_release"]


class Homework(Settings):
    attempts: Annotated[StrictInt, Field(ge=1, le=100)] = 1
    marks: Moment = "after_deadline"
    solutions: Moment = "after_deadline"
