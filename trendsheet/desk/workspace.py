"""One exam's folder, laid out as `init` and the manual have it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from generator import assignment
from generator.errors import InputError
from generator.files.writing import replace_all, reporting_failure
from generator.rebuilding import EXAM_FILE_NOTE

EXAM_FILE, ROSTER, BUILT, ANSWERS = "exam.toml", "roster.csv", "exam", "answers"
SET_ASIDE = "earlier-prints"


class Outside(InputError):
    """A path or a link leads out of the desk's folder."""

    def __init__(self, path: Path | str) -> None:
        fix = "Copy it into that folder, or use the command line."
        super().__init__(path, "", "it lies outside the desk's folder", fix)


@dataclass(frozen=True)
class Workspace:
    root: Path  # The desk's folder, resolved. Nothing outside it is read or written.
    folder: Path  # The root, or a folder in it.

    def inside(self, *parts: str | Path) -> Path:
        """A path from the exam's folder, once it is known to stay in the desk's."""
        path = self.folder.joinpath(*parts)
        # Merely resolving \\host\share would make Windows sign in to that host.
        if "\0" in str(path) or not Path(os.path.normpath(path)).is_relative_to(self.root):
            raise Outside(Path(*parts))
        if not Path(os.path.realpath(path)).is_relative_to(self.root):
            raise Outside(Path(*parts))
        return path

    def check_links(self, folder: Path) -> None:
        """Before work that reads or writes a whole folder."""
        for parent, folders, files in os.walk(folder):
            for path in (Path(parent, name) for name in (*folders, *files)):
                if path.is_symlink() or path.name in folders:
                    self.inside(path)

    def write(self, path: Path, content: bytes) -> None:
        """Whole or not at all."""
        with reporting_failure(self.folder):
            replace_all({self.inside(path): content})

    @property
    def exam_file(self) -> Path:
        return self.inside(EXAM_FILE)

    @property
    def roster(self) -> Path:
        return self.inside(ROSTER)

    @property
    def answers(self) -> Path:
        """The folder of the answer files that the desk was given."""
        return self.inside(ANSWERS)

    @property
    def built(self) -> Path:
        """The assignment folder. The command line may have given it any name."""
        for folder in self._places_of_a_build():
            if (folder / assignment.FILE_NAME).is_file():
                return self.inside(folder)
        return self.inside(BUILT)

    @property
    def results(self) -> Path:
        return self.inside(self.built, "results")

    @property
    def is_built(self) -> bool:
        return self.inside(self.built, assignment.FILE_NAME).is_file()

    def _places_of_a_build(self) -> Iterator[Path]:
        """Every page asks, so other folders are searched only once the usual ones have failed."""
        yield from (self.folder, self.folder / BUILT)
        others = (path.parent for path in sorted(self.folder.glob(f"*/{EXAM_FILE_NOTE}")))
        yield from filter(self._is_built_here, others)

    def _is_built_here(self, folder: Path) -> bool:
        with suppress(OSError, ValueError, Outside):
            noted = os.fsdecode(self.inside(folder, EXAM_FILE_NOTE).read_bytes())
            return Path(os.path.normpath(folder / noted)) == self.folder / EXAM_FILE
        return False
