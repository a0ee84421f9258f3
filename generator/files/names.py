"""File names from student ids, which are text and may hold anything."""

import hashlib
import re

UNSAFE = re.compile(r"[^\w@+.\- ]|^[.\- ]|[. ]$")
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
LONGEST = 50


def file_stem(student: str, hashed: bool = False) -> str:
    """The id itself where every system allows it; otherwise a safe form with a hash of the id."""
    safe = UNSAFE.sub("_", student)[:LONGEST]
    if safe == student and not (hashed or WINDOWS_DEVICE.fullmatch(student)):
        return student
    return f"{safe.replace('.', '_')}~{hashlib.sha256(student.encode()).hexdigest()[:8]}"
