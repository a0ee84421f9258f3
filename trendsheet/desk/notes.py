"""The desk's own few choices for an exam: those that the command line takes as options."""

from contextlib import suppress
from typing import Any

from pydantic import BaseModel, ValidationError

from trendsheet.desk.workspace import Workspace

FILE_NAME = ".desk.json"


class Notes(BaseModel):
    versions: int | None = None  # As --variants.
    # Where the homework was last served. Slips that are handed out name both.
    address: str | None = None
    port: int | None = None

    @property
    def url(self) -> str | None:
        """The one in the students' links, once the homework has been started."""
        return f"http://{self.address}:{self.port}" if self.address and self.port else None

    @staticmethod
    def of(space: Workspace) -> "Notes":
        with suppress(OSError, ValidationError):
            return Notes.model_validate_json(space.inside(FILE_NAME).read_bytes())
        return Notes()

    @staticmethod
    def change(space: Workspace, **choices: Any) -> None:
        notes = Notes.of(space).model_copy(update=choices)
        space.write(space.inside(FILE_NAME), notes.model_dump_json(exclude_none=True).encode())
