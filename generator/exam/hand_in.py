"""The [hand_in] table: when answers are due, and which attempt counts."""

from datetime import datetime
from typing import Literal

from question_bank.options import Settings


class HandIn(Settings):
    deadline: datetime | None = None
    counts: Literal["latest", "first", "best"] = "latest"
