"""Taking files in and out."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from generator import assignment
from grader.decisions.files import holds_decisions
from grader.scripts.answer_files import is_table
from grader.scripts.formats.bundles import is_litter
from grader.scripts.kept_files import Kept
from trendsheet.desk.marking import names, running
from trendsheet.desk.marking.earlier import file_for
from trendsheet.desk.marking.shelf import DECISIONS, TYPED, WAITING, Shelf, item_of
from trendsheet.desk.running import exam, workspace

MOST_NAMED = 3
Dropped = tuple[str, bytes]
routes = Blueprint("files", __name__, url_prefix="/files")


@routes.post("/")
def add() -> ResponseReturnValue:
    sent = request.files.getlist("files")
    dropped = [(names.as_dropped(each.filename or ""), each.read()) for each in sent]
    with exam().idle():
        intake = Intake(running.shelf_of(exam()))
        for name, content in _wanted(dropped, intake):
            intake.offer(name, content)
        return intake.finish()


@routes.post("/clash")
def settle_clash() -> ResponseReturnValue:
    """For one file that has the name of another, or with no `file` for all of them."""
    choice, file = request.form.get("choice"), request.form.get("file")
    if choice not in ("replace", "both", "discard"):
        abort(400)
    with exam().idle():
        intake, waiting = Intake(running.shelf_of(exam())), Shelf(workspace(), WAITING)
        chosen = [each for each in waiting.files if file in (None, each.file)]
        for each in chosen if choice != "discard" else ():
            content = waiting.path(each.file).read_bytes()
            intake.take(each.name or each.file, content, replaces=choice == "replace")
        intake.store()
        waiting.take_out(chosen)
        return intake.finish()


@routes.post("/remove")
def remove() -> ResponseReturnValue:
    with exam().idle():
        shelf = running.shelf_of(exam())
        dropped = [each for each in shelf.files if each.file != TYPED]
        if files := dropped if "all" in request.form else shelf.item(request.form.get("item", "")):
            shelf.take_out(files)
            running.start_marking(exam())
    return redirect(url_for("marking.show"), 303)


class Intake:
    """One drop. Nothing is written before `store`."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf, self.is_changed = shelf, False
        self.left = defaultdict[str, list[str]](list)  # The names that were not taken, by reason.
        self._new: dict[str, tuple[Kept, bytes]] = {}
        self._clashing: list[Dropped] = []
        self._replaced: list[Kept] = []
        self._taken = names.Taken([TYPED, *(each.file for each in shelf.files)])
        self._by_name = defaultdict[str, list[Kept]](list)
        for each in shelf.files:
            self._by_name[_known_as(each)].append(each)

    def offer(self, name: str, content: bytes) -> None:
        namesakes = self._namesakes(name)
        # A table names its students, so under any name it is the same answers.
        tables = [f for f in self.shelf.files if is_table(f.file)] if is_table(name) else []
        if is_table(name) and holds_decisions(content, name):
            self._set_aside_decisions(name, content)
        elif any(self._holds(each, content) for each in (*namesakes, *tables)):
            self.left["same"].append(name)
        elif namesakes:
            self._clashing.append((name, content))
        else:
            self.take(name, content)

    def take(self, name: str, content: bytes, replaces: bool = False) -> None:
        replaced = self._namesakes(name)[-1:] if replaces else []
        if replaced and replaced[0].file != file_for(item_of(name)):
            kept = replaced[0]  # With its place in the order, and its columns.
        else:
            self._replaced += replaced
            kept = Kept(file=self._taken.add(names.legal(name)), name=name)
            self._by_name[_known_as(kept)].append(kept)
        self._new[kept.file] = kept, content

    def store(self) -> None:
        if self._new:
            self.shelf.put(list(self._new.values()))
            self.shelf.take_out(self._replaced)
            self._new, self.is_changed = {}, True

    def finish(self) -> ResponseReturnValue:
        self.store()
        if self._clashing:
            waiting = Shelf(workspace(), WAITING)
            taken = names.Taken(each.file for each in waiting.files)
            waiting.put(
                [(Kept(file=taken.add(names.legal(n)), name=n), c) for n, c in self._clashing]
            )
        for reason, left in self.left.items():
            shown = [name[-80:] for name in left[:MOST_NAMED]] + ["…"] * (len(left) > MOST_NAMED)
            flash(", ".join(shown), f"marking.left.{reason}")
        if self.is_changed:
            running.start_marking(exam())
        return redirect(url_for("marking.show"), 303)

    def _namesakes(self, name: str) -> list[Kept]:
        """Also what the command line read in a file of that name."""
        earlier = self._by_name[file_for(item_of(name)).casefold()]
        own = self._by_name[name.casefold()]
        return [each for each in (*earlier, *own) if each.file != TYPED]

    def _holds(self, kept: Kept, content: bytes) -> bool:
        if kept.file in self._new:
            return self._new[kept.file][1] == content
        path = self.shelf.path(kept.file)
        return path.stat().st_size == len(content) and path.read_bytes() == content

    def _set_aside_decisions(self, name: str, content: bytes) -> None:
        """The next run takes them, once it has read the answers that they may be about."""
        taken = names.Taken(path.name for path in self.shelf.set_aside(DECISIONS))
        file = taken.add(names.legal(PurePosixPath(name).name))
        workspace().write(self.shelf.path(DECISIONS, file), content)
        self.is_changed = True


def _wanted(dropped: Sequence[Dropped], intake: Intake) -> list[Dropped]:
    """Without what `grade` passes over in a folder, and in its order."""
    paths = [PurePosixPath(name) for name, _ in dropped]
    built = {path.parent for path in paths if path.name.casefold() == assignment.FILE_NAME}
    wanted = []
    for path, (name, content) in zip(paths, dropped, strict=True):
        if path.name.casefold() == assignment.FILE_NAME or built & set(path.parents[:-1]):
            intake.left["own"].append(name)
        elif name and not any(map(is_litter, path.parts)):
            wanted.append((name, content))
        elif len(path.parts) == 1:
            intake.left["hidden"].append(name)
    return sorted(wanted, key=lambda each: each[0])


def _known_as(kept: Kept) -> str:
    return (kept.name or kept.file).casefold()
