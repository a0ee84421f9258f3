"""Who uploaded a file, by the name that Moodle or Canvas gives it in a download.

Those names hold the LMS's own numbers, any of which may be another student's id.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from generator.assignment import Assignment, Record
from generator.files.headings import folded
from grader.scripts.entries import Entry

# A folder for each student, or the start of each file's name: Student 01_4_assignsubmission_file
MOODLE = re.compile(r"(?<![^/])(?P<name>[^/]+?)(?:_\d+)?_assignsubmission_[a-z0-9]+(?:_/|[_/])")
# The surname and first name run together, Canvas's ID, and the number of the attachment.
CANVAS = re.compile(
    r"(?<![^/])(?P<name>[^/]+?)_(?P<late>LATE_|late_)?(?P<user>[1-9]\d*)_"
    r"(?:(?P<attachment>[1-9]\d*)_|(?=(?:text|link)\.html$))"
)
# For a file-upload question of a quiz.
CANVAS_QUIZ = re.compile(r"(?<![^/])[^/]*?(?<!\d)(?P<user>\d+)_question_\d+_\d+_")
# Too long to be the number of a homework or a year, and not a date.
LONG_NUMBER = re.compile(r"(?!20\d{6}$)\d{5,}")
LATE = "Canvas calls it late. Its file has no time, so no marks were taken off."


@dataclass(frozen=True)
class Upload:
    owners: Sequence[Record]
    path: str  # Without the LMS's numbers.
    is_late: bool = False


class Uploaders:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._by_canvas_id = {r.canvas_id: r for r in assignment.students if r.canvas_id}
        self._by_name = defaultdict[str, list[Record]](list)
        for record in assignment.students:
            for spelling in set(_spellings(record.name)):
                self._by_name[spelling].append(record)

    def attributed(self, entries: Sequence[Entry]) -> list[Entry]:
        """Moodle writes a page for an editor that was left empty, even beside an uploaded file."""
        filled = {_moodle_upload(each) for each in entries if _is_filled(each)} - {None}
        kept = (e for e in entries if _is_filled(e) or _moodle_upload(e) not in filled)
        return list(map(self._attributed, kept))

    def _attributed(self, entry: Entry) -> Entry:
        path = entry.path
        if not (upload := self._moodle(path) or self._canvas_quiz(path) or self._canvas(path)):
            return entry
        if upload.is_late and self._assignment.exam.hand_in.deadline:
            entry = replace(entry, doubt=f"{entry.doubt} {LATE}".strip())
        if self._assignment.versions:
            return entry
        if len(upload.owners) != 1:
            return replace(entry, path=upload.path)
        # Where the file itself names somebody else, matching sees that the two disagree.
        (owner,) = upload.owners
        entry = replace(entry, name=owner.name, canvas_id=owner.canvas_id or "")
        return replace(entry, student=entry.student or owner.id, path=upload.path)

    def _moodle(self, path: str) -> Upload | None:
        if not (match := MOODLE.search(path)):
            return None
        return Upload(self._named(match["name"]), _without(match, f"{match['name']}/"))

    def _canvas(self, path: str) -> Upload | None:
        if not (match := CANVAS.search(path)):
            return None
        named, attachment = self._named(match["name"]), match["attachment"]
        owners = self._numbered(match["user"]) or [each for each in named if not each.canvas_id]
        # A student's own hw_7001_2_final.txt has the same shape, and its numbers do count.
        is_canvas = match["late"] or not attachment or LONG_NUMBER.fullmatch(attachment)
        is_canvas = is_canvas or any(each in named for each in owners)
        return Upload(owners, _without(match) if is_canvas else path, bool(match["late"]))

    def _canvas_quiz(self, path: str) -> Upload | None:
        match = CANVAS_QUIZ.search(path)
        return Upload(self._numbered(match["user"]), _without(match)) if match else None

    def _named(self, name: str) -> list[Record]:
        return self._by_name.get("".join(_words(name)), [])

    def _numbered(self, canvas_id: str) -> list[Record]:
        return [self._by_canvas_id[canvas_id]] if canvas_id in self._by_canvas_id else []


def _is_filled(entry: Entry) -> bool:
    return bool(entry.cells or entry.doubt or entry.scan)


def _moodle_upload(entry: Entry) -> str | None:
    """The start of the path that all the files of one student share."""
    start, found, _ = entry.path.partition("_assignsubmission_")
    return start if found else None


def _without(match: re.Match[str], instead: str = "") -> str:
    return match.string[: match.start()] + instead + match.string[match.end() :]


def _words(name: str) -> list[str]:
    """Both LMSs drop some signs from a name, such as the apostrophe."""
    return re.findall(r"\w+", folded(name))


def _spellings(name: str) -> Iterator[str]:
    """Run together, with the surname first or last, however many words it has."""
    words = _words(name)
    return ("".join(words[k:] + words[:k]) for k in range(len(words)))
