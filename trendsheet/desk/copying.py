"""A new exam from an old one: the same questions and class, with other numbers."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import tomlkit
from tomlkit.exceptions import TOMLKitError

from generator.errors import InputError
from generator.files.decoding import read_bytes, read_text
from trendsheet.api.building import new_seed
from trendsheet.desk.compose.reading import checked_exam, named_files
from trendsheet.desk.notes import Notes
from trendsheet.desk.workspace import Workspace


def title_of(space: Workspace) -> str:
    with suppress(InputError, TOMLKitError):
        return str(_document(space).get("title", ""))
    return ""


def copy_exam(source: Workspace, copy: Workspace) -> None:
    """The copy has its own data files and logo, so that either exam can change or move."""
    checked_exam(source, _quiet)
    document = _document(source)
    document["seed"] = new_seed()
    copy.folder.mkdir()
    for table, key in named_files(document):
        file = Path(os.path.normpath(source.inside(table[key])))
        is_own = file.is_relative_to(source.folder) and file != source.folder
        if not is_own:
            table[key] = Path(os.path.relpath(file, copy.folder)).as_posix()
            continue
        table[key] = file.relative_to(source.folder).as_posix()
        if file.is_dir():
            source.check_links(file)
            shutil.copytree(file, copy.inside(table[key]), dirs_exist_ok=True)
        else:
            copy.write(copy.inside(table[key]), read_bytes(file))
    if source.roster.is_file():
        copy.write(copy.roster, read_bytes(source.roster))
    Notes.change(copy, versions=Notes.of(source).versions)
    copy.write(copy.exam_file, tomlkit.dumps(document).encode())


def _document(space: Workspace) -> tomlkit.TOMLDocument:
    return tomlkit.parse(read_text(space.exam_file, _quiet))


def _quiet(warning: str) -> None:
    """The exam's own page shows them."""
