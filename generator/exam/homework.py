"""The [homework] table: how `trendsheet serve DIR` takes submissions."""

from typing import Annotated

from pydantic import Field, StrictInt

from question_bank.options import Settings


class Homework(Settings):
    attempts: Annotated[StrictInt, Field(ge=1, le=100)] = 1
