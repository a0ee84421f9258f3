"""Files that earlier builds printed, in any format: which are out of date, move or must go."""

import shutil
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from generator.assignment import Record
from generator.output.places import FOLDERS, GRID, SECTIONS, class_files, documents_of, name_of
from generator.output.print_log import log_name, read_log

FORMATS = ("pdf", "html")


class Plan:
    """What becomes of each name. It is the same for every format."""

    def __init__(
        self,
        before: Sequence[Record],
        now: Sequence[Record],
        affected: Collection[tuple[str, str]],
    ) -> None:
        old, new = documents_of(before), documents_of(now)
        was = {document.identity: name for name, document in old.items()}
        sources = {name: was.get(document.identity) for name, document in new.items()}
        self.carried = {name: at for name, at in sources.items() if at and at != name}
        # Whatever bears a new student's name is a stranger's file.
        self.stale = {
            name
            for name, at in sources.items()
            if not at or new[name].identity in affected or old[at].sheet.id != new[name].sheet.id
        }
        old_wholes, wholes = class_files(before), class_files(now)
        self.stale |= {
            name
            for name, parts in wholes.items()
            if self.stale.intersection(parts) or set(parts) != set(old_wholes.get(name, ()))
        }
        if any(template == "grid" for template, _ in affected):
            self.stale.add(GRID)
        self.wholes = [*wholes, GRID]
        former = {name_of(t, id) for r in now for id in r.former_ids or () for t in FOLDERS}
        self.vacated = set(self.carried.values()) - self.carried.keys()
        self.vacated |= (former - new.keys()) | (old_wholes.keys() - wholes.keys())


class Shelf:
    """The files of one format."""

    def __init__(self, plan: Plan, out: Path, drafts: Path, format: str) -> None:
        self.plan, self.out, self.drafts, self.format = plan, out, drafts, format
        self._read = read_log(out, format)
        # Copies, so that the folder stays whole until every draft is ready.
        self.carried = {
            name: shutil.copyfile(self.place(source), drafts / f"carried-{number}.{format}")
            for number, (name, source) in enumerate(plan.carried.items())
            if self.place(source).is_file()
        }
        behind = set(self._read.stale)
        stale = plan.stale | behind | {n for n, at in plan.carried.items() if at in behind}
        stale = {name for name in stale if name in self.carried or self.place(name).is_file()}
        self.log = self._read.model_copy(update={"stale": sorted(stale)})

    def place(self, name: str) -> Path:
        return self.out / f"{name}.{self.format}"

    def noted(self) -> dict[Path, Path]:
        """The move that records what is out of date, until a build in this format prints it."""
        if self.log.stale == self._read.stale:
            return {}
        draft = self.drafts / f"{log_name(self.format)}-noted"
        draft.write_text(self.log.model_dump_json(), encoding="utf-8")
        return {draft: self.out / log_name(self.format)}

    def stale_class_files(self) -> list[str]:
        return [f"{name}.{self.format}" for name in self.plan.wholes if name in self.log.stale]

    def tidy(self, written: Collection[Path]) -> None:
        """Where letter case does not count, the file of ab1 is now that of AB1."""
        twins = {str(path).casefold(): path for path in written}
        for path in map(self.place, self.plan.vacated):
            twin = twins.get(str(path).casefold())
            if path.is_file() and not (twin and twin.samefile(path)):
                path.unlink()
        with suppress(OSError):
            (self.out / SECTIONS).rmdir()
