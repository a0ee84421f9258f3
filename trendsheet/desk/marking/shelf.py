"""The answer files that the desk keeps. Whoever changes them holds the exam's lock."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from generator.files.writing import replace_all, reporting_failure
from grader.scripts import kept_files
from grader.scripts.formats.bundles import in_folder
from grader.scripts.kept_files import Kept, KeptFiles
from trendsheet.desk.workspace import Workspace

TYPED = "typed-scripts.csv"
# `grade` passes over hidden folders. These hold files that are not to be marked, or not yet.
WAITING, DECISIONS = ".waiting", ".decisions"


class Shelf:
    def __init__(self, space: Workspace, within: str = "") -> None:
        self.space, self.folder = space, space.inside(space.answers, within)
        space.check_links(self.folder)
        self.listed = KeptFiles.read(self.folder)
        self.files = self.listed.among(each.name for each in in_folder(self.folder, space.results))

    def path(self, *parts: str) -> Path:
        return self.space.inside(self.folder, *parts)

    def named(self, file: str) -> Kept | None:
        return next((each for each in self.files if each.file == file), None)

    def item(self, name: str) -> list[Kept]:
        """A file, or those of a folder."""
        return [each for each in self.files if item_of(each.file) == name]

    def put(self, contents: Sequence[tuple[Kept, bytes]]) -> None:
        """They come last, but for any that takes the place of a file of its name."""
        files = {each.file: each for each in (*self.files, *(kept for kept, _ in contents))}
        self.store(list(files.values()), {kept.file: content for kept, content in contents})

    def take_out(self, files: Sequence[Kept]) -> None:
        with reporting_failure(self.folder):
            for each in files:
                self.path(each.file).unlink(missing_ok=True)
                self._tidy(self.path(each.file).parent)
        self.store([each for each in self.files if each not in files])

    def store(self, files: Sequence[Kept], contents: Mapping[str, bytes] | None = None) -> None:
        listed = self.listed.model_copy(update={"files": tuple(files)})
        # The list goes first: a file that it lacks would lose its place and its name.
        text = listed.model_dump_json(exclude_defaults=True, indent=1)
        written = {kept_files.FILE_NAME: text.encode(), **(contents or {})}
        with reporting_failure(self.folder):
            replace_all({self.path(file): content for file, content in written.items()})
        self.listed, self.files = listed, list(files)

    def keep_list(self) -> None:
        """Files that were put in by hand get their places, and an empty folder can be marked."""
        is_there = self.path(kept_files.FILE_NAME).is_file()
        if not is_there or list(self.listed.files) != self.files:
            self.store(self.files)

    def set_aside(self, folder: str) -> list[Path]:
        return [path for path in sorted(self.path(folder).glob("[!.]*")) if path.is_file()]

    def _tidy(self, folder: Path) -> None:
        with suppress(OSError):
            while folder != self.folder:
                folder.rmdir()
                folder = folder.parent


def item_of(file: str) -> str:
    """The screen lists a folder as one thing."""
    return file.partition("/")[0]
