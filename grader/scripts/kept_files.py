"""The list in a folder of answers that says what a command line would: their order and columns."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from pydantic import BaseModel, ValidationError

from generator.errors import InputError
from generator.files.decoding import read_bytes

FILE_NAME = ".files.json"
# Such a file holds the entries that an earlier run read in a file that is kept elsewhere.
EARLIER = ".earlier.json"


class Kept(BaseModel, frozen=True):
    file: str  # From the folder down, with forward slashes.
    # As it was dropped. It may tell whose the file is, and a disk may have refused it.
    name: str = ""
    columns: Mapping[str, str] = {}  # As --map, for this file alone.

    def path_of(self, path: str, is_id: bool) -> str:
        """Of an entry in it. With no roster the path is the id, from the folder or zip down."""
        if not (self.name and path.startswith(self.file)):
            return path
        path = self.name + path.removeprefix(self.file)
        return path.split("/", 1)[-1] if is_id else path


class KeptFiles(BaseModel, frozen=True):
    files: tuple[Kept, ...] = ()  # Oldest first.
    taken_over: str = ""  # A digest of the run whose entries were last brought into the folder.

    @staticmethod
    def read(folder: Path) -> "KeptFiles":
        path = folder / FILE_NAME
        try:
            return KeptFiles.model_validate_json(read_bytes(path) if path.exists() else "{}")
        except ValidationError:
            fix = "Restore it from a backup, or move it away."
            raise InputError(path, "", "the file is damaged", fix) from None

    def among(self, present: Iterable[str]) -> list[Kept]:
        """The files that are there, in order. Any that was put in by hand comes last."""
        listed, there = {each.file: each for each in self.files}, dict.fromkeys(present)
        return [
            listed.get(file) or Kept(file=file) for file in {**listed, **there} if file in there
        ]
