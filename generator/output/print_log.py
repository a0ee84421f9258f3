"""What the last build in a format printed, so that the next one knows what it may keep."""

import hashlib
from pathlib import Path

from pydantic import BaseModel, ValidationError


class PrintLog(BaseModel):
    # The rule whose windows the keys show. A build in another format leaves them as they are.
    rule: str = ""
    # Of each class file, by its path in the folder. One that was edited or damaged is joined anew.
    digests: dict[str, str] = {}
    # The files that are out of date, named as in places.py.
    stale: list[str] = []

    def vouches_for(self, out: Path, file: str) -> bool:
        return (out / file).is_file() and self.digests.get(file) == digest_of(out / file)


def digest_of(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def log_name(format: str) -> str:
    return f".printed-{format}"


def read_log(out: Path, format: str) -> PrintLog:
    try:
        return PrintLog.model_validate_json((out / log_name(format)).read_bytes())
    except (OSError, ValidationError):
        return PrintLog()
