"""What the last build in a format printed, so that the next one knows what it may keep."""

import hashlib
from pathlib import Path

from pydantic import BaseModel, ValidationError


class PrintLog(BaseModel):
    # The rule whose windows the keys show. A build in another format leaves them as they are.
    rule: str = ""
    # Of each class file, by name. One that was edited or damaged since is joined anew.
    digests: dict[str, str] = {}

    def vouches_for(self, file: Path) -> bool:
        return file.is_file() and self.digests.get(file.name) == digest_of(file)


def digest_of(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def log_name(format: str) -> str:
    return f".printed-{format}"


def read_log(out: Path, format: str) -> PrintLog:
    try:
        return PrintLog.model_validate_json((out / log_name(format)).read_bytes())
    except (OSError, ValidationError):
        return PrintLog()
