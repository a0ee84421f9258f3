"""Whose a file is, by its name and the folders that it stands in."""

import re
from pathlib import PurePosixPath

from generator.assignment import Record
from grader.scripts.identities import Identities

# A shorter word in a file's name is more likely the number of the homework than an id.
SHORTEST_ID_IN_PATH = 4


def students_in_path(path: str, find: Identities) -> list[Record]:
    stem = PurePosixPath(path).stem
    if whole := find.by_id(stem) or find.by_email(stem) or find.code(stem):
        return whole
    words = [word for word in re.split(r"[\W_]+", path) if len(word) >= SHORTEST_ID_IN_PATH]
    found = (
        r for word in words for r in (*(find.spelt(word) or find.former(word)), *find.code(word))
    )
    # A folder for each student may start with their name.
    named = (r for part in path.split("/")[:-1] for r in find.name(part.partition("_")[0]))
    return list({record.id: record for record in (*found, *named)}.values())
