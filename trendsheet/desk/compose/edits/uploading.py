"""A logo or a data file, kept beside the exam under a name that is free."""

from itertools import count
from pathlib import Path, PureWindowsPath

from werkzeug.datastructures import FileStorage

from generator.errors import InputError
from generator.exam.own_files import LARGEST_LOGO, read_logo
from generator.files.names import file_stem
from generator.files.tables import ZIP, read_rows
from trendsheet.desk.workspace import Workspace

PNG = b"\x89PNG"


def keep_upload(space: Workspace, key: str, upload: FileStorage) -> str:
    """Gives the name for the exam file. No file that is there is replaced."""
    content, given = upload.read(LARGEST_LOGO + 1), PureWindowsPath(upload.filename or key)
    if len(content) > LARGEST_LOGO:
        cause = f"it is larger than {LARGEST_LOGO // 2**20} MB"
        raise InputError(given.name, "", cause, "Check that it is the right file, or split it.")
    if key == "logo":
        stem, suffix = "logo", ".png" if content.startswith(PNG) else ".jpg"
    else:
        stem, suffix = (
            f"data-{file_stem(given.stem)}",
            ".xlsx" if content.startswith(ZIP) else ".csv",
        )
    paths = (space.inside(f"{stem}{f'-{k}' if k > 1 else ''}{suffix}") for k in count(1))
    path = next(each for each in paths if not each.exists() or _holds(each, content))
    is_new = not path.exists()
    space.write(path, content)
    try:
        read_logo(path) if key == "logo" else read_rows(path, lambda warning: None)
    except InputError as error:
        if is_new:
            path.unlink()
        raise InputError(given.name, error.place, error.cause, error.fix) from None
    return path.name


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
