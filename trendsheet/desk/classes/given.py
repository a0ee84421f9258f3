"""A class list as it was dropped or pasted: its rows, and what each column is taken to hold."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, get_args

from pydantic import BaseModel

from generator.errors import InputError, quoted
from generator.files.decoding import Warn
from generator.files.delimited import SAMPLE_ROWS
from generator.files.headings import (
    FIRST_NAME,
    LAST_NAME,
    NAME,
    STUDENT,
    People,
    name_key,
)
from generator.files.rows import Row, Sheet
from generator.files.tables import Table, best_header, check_whole, sheets_in
from generator.roster import Columns, Student, header_score, students_in

Role = Literal[
    "", "id", "name", "last_name", "email", "section", "login", "canvas_id", "former_id", "retake"
]
ROLES: tuple[Role, ...] = get_args(Role)
MOST_STUDENTS, MOST_COLUMNS = 5000, 60
BULLET = re.compile(r"^(?:\d{1,3}\s*[.)\-–]\s+|\d{1,3}[.)\-–](?=[^\W\d])|[-*•]\s+)")
ADDRESS = re.compile(r"[<(]?([^\s<>()]+@[^\s<>()]+)[>)]?")
ID_FIRST = re.compile(r"(\S*\d\S*?)[\s:,]+(?:[-–]\s+)?(.*[^\W\d].*)")
# A short number after a name may be a part of it.
ID_LAST = re.compile(r"(.*[^\W\d].*?)(?:\s+[-–])?[\s:,]+\(?(\S*\d{4}\S*?)\)?")
ROW_NUMBER = re.compile(r"(\d{1,4})\s+(.*)")
DATE = re.compile(r"(\d\d?|\d{4})([-/.])\d\d?\2(\d\d|\d{4})")
MARK = re.compile(r"\d\d?([.,٫]\d\d?)?|100")


class TooMany(Exception):
    """It is no class list, or more than a page can show."""


class Given(BaseModel):
    """It goes to the browser and back, so that nothing is stored until the instructor agrees."""

    file: str
    header: Row | None
    rows: list[Row]
    roles: list[Role]
    warnings: list[str]

    @property
    def is_numbered(self) -> bool:
        """Whether no column says who is who."""
        return not _columns(self.roles).people.identifies

    def students(self, known: Sequence[Student], warn: Warn) -> list[Student]:
        """If they are numbered, a new name gets a number that none of `known` has."""
        roles, rows = list(self.roles), self.rows
        # Without a header, a row that is longer than the others has nothing to be longer than.
        header = self.header or Row(0, [""] * len(roles))
        if self.is_numbered:
            named = _columns(roles).people.names
            ids = _numbers([" ".join(map(row.cell, named)) for row in rows], known)
            rows = [_with_id(row, id) for row, id in zip(rows, ids, strict=True)]
            roles, header = ["id", *roles], _with_id(header, "id")
        return students_in(Table(self.file, "", header, rows, ""), _columns(roles), warn)


def read_given(content: bytes, file: str) -> Given:
    warnings: list[str] = []
    sheets = sheets_in(content, file, _header_score, warnings.append)
    if not sheets:
        raise InputError(file, "", "it lists no students", "Add a row for each student.")
    sheet = next((s for s in sheets if best_header(s.rows, _header_score)[0]), sheets[0])
    if sheets[1:]:
        warnings.append(f"{file} has several sheets, and only {quoted(sheet.name)} was read.")
    check_whole(file, sheet.rows)
    if len(sheet.rows) > MOST_STUDENTS:
        raise TooMany
    score, at = best_header(_without_remarks(sheet.rows[:SAMPLE_ROWS]), _header_score)
    header = sheet.rows[at] if score else None
    rows = [r for r in sheet.rows[at + 1 :] if r.cells != header.cells] if header else _bare(sheet)
    width = len(header.cells) if header else max(row.width for row in rows)
    # A gradebook export goes on with a column for each assignment of the term.
    roles = _roles(header, rows, width)
    width = max([min(width, MOST_COLUMNS), *(k + 1 for k, role in enumerate(roles) if role)])
    return Given(file=file, header=header, rows=rows, roles=roles[:width], warnings=warnings)


def _header_score(cells: Sequence[str]) -> int:
    """As a roster's, but a list with names alone will do."""
    has_names = any(each.columns(cells) for each in (NAME, FIRST_NAME, LAST_NAME, STUDENT))
    return 2 * header_score(cells) or has_names


def _without_remarks(rows: Sequence[Row]) -> list[Row]:
    """A student's row that says "no email" is no header, which would hide all those above it."""
    return [Row(row.number, []) if _is_like_others(rows, k) else row for k, row in enumerate(rows)]


def _is_like_others(rows: Sequence[Row], at: int) -> bool:
    """Whether it has one cell that could be a heading, and is otherwise as its neighbours are."""
    row = rows[at]
    if not at or rows[at - 1].number != row.number - 1:
        return False
    cells = {k: cell for k, cell in enumerate(row.cells[:MOST_COLUMNS]) if cell}
    others = [k for k, cell in cells.items() if not _header_score([cell])]
    return len(cells) - 1 == len(others) > 0 and all(
        each.cell(k) and _is_code(each.cell(k)) == _is_code(cells[k])
        for each in (rows[at - 1], *rows[at + 1 : at + 2])
        for k in others
    )


def _bare(sheet: Sheet) -> list[Row]:
    """Lines that a person typed, or copied from a message or a document."""
    cells = [cell for row in sheet.rows for cell in row.cells]
    is_one_line = len(sheet.rows) == 1 and sheet.delimiter in (",", ";")
    if is_one_line and not any(map(_is_code, cells)):
        separator = ";" if sheet.delimiter == ";" else "[,،؛]"
        pieces = [p.strip() for p in re.split(separator, sheet.delimiter.join(cells)) if p.strip()]
        if len(pieces) > 2 or sheet.delimiter == ";":
            return _split([Row(number, [piece]) for number, piece in enumerate(pieces, 1)])
    # The comma of "Surname, Name" parts no columns.
    if sheet.delimiter == "," and not any(_is_code(c) or ADDRESS.fullmatch(c) for c in cells):
        return _split([Row(row.number, [", ".join(filter(None, row.cells))]) for row in sheet.rows])
    return _split(sheet.rows) if max(row.width for row in sheet.rows) == 1 else list(sheet.rows)


def _split(rows: Sequence[Row]) -> list[Row]:
    """Single cells, with the ids and addresses in them set apart."""
    lines = [BULLET.sub("", row.cell(0)[:1000]) for row in rows]
    addresses = [found[1] if (found := ADDRESS.search(line)) else "" for line in lines]
    names = _uncounted([_unquoted(ADDRESS.sub("", line).strip()) for line in lines])
    ids = [""] * len(rows)
    for pattern, id_at in ((ID_FIRST, 1), (ID_LAST, 2)):
        matches = [pattern.fullmatch(name) for name in names]
        if 2 * sum(map(bool, matches)) > len(names):
            ids = [match[id_at] if match else "" for match in matches]
            names = [m[3 - id_at] if m else name for m, name in zip(matches, names, strict=True)]
            break
    columns = [column for column in (ids, names, addresses) if any(column)]
    return [replace(row, cells=[each[k] for each in columns]) for k, row in enumerate(rows)]


def _unquoted(name: str) -> str:
    """A mail program quotes a whole name. Marks around a nickname stay."""
    return name.strip(' "') if '"' not in name.strip('"') else name


def _uncounted(lines: list[str]) -> list[str]:
    """Without the count of the rows, if an id follows it."""
    found = [match for line in lines if (match := ROW_NUMBER.fullmatch(line))]
    if len(found) < len(lines) or not _counts_rows([match[1] for match in found]):
        return lines
    rests = [match[2] for match in found]
    return rests if all(ID_FIRST.fullmatch(r) or ID_LAST.fullmatch(r) for r in rests) else lines


def _roles(header: Row | None, rows: Sequence[Row], width: int) -> list[Role]:
    roles = _roles_under(header.cells) if header else list[Role]([""] * width)
    columns = [[row.cell(k) for row in rows if row.cell(k)] for k in range(width)]
    if "id" in roles and "name" not in roles:
        # Under the heading "Student" there may be either.
        at = roles.index("id")
        if columns[at] and not any(map(_is_code, columns[at])) and " " in "".join(columns[at]):
            roles[at] = "name"
    if _columns(roles).people.identifies:
        return roles
    free = [k for k, column in enumerate(columns) if column and not roles[k]]
    codes = [k for k in free if _mostly(map(_is_code, columns[k])) and _are_distinct(columns[k])]
    codes = [k for k in codes if not _holds_dates_or_marks(columns, k)]
    # A column that counts the rows is the id only if there is no other.
    for k in sorted(codes, key=lambda k: _counts_rows(columns[k]))[:1]:
        roles[k] = "id"
    for k in free:
        if _mostly("@" in cell for cell in columns[k]):
            roles[k] = "email"
        elif not header and _holds_names(columns[k], len(rows)):
            roles[k] = "name"
    return roles


def _holds_names(column: Sequence[str], rows: int) -> bool:
    """Unlike remarks, which few students have."""
    return 2 * sum(map(_is_name, column)) > rows and _are_distinct(column)


def _holds_dates_or_marks(columns: Sequence[Sequence[str]], at: int) -> bool:
    """A short number is an id before the names, and a mark after them."""
    column, follows_names = columns[at], any(_mostly(map(_is_name, c)) for c in columns[:at])
    if follows_names and all(map(MARK.fullmatch, column)) and not _counts_rows(column):
        return True
    return all(DATE.fullmatch(cell) for cell in column)


def _roles_under(headings: Sequence[str]) -> list[Role]:
    found = Columns.under(headings)
    people = found.people
    places: dict[Role, Sequence[int | None]] = {
        "login": people.logins,
        "email": people.emails,
        "name": people.names[:1],
        "last_name": people.names[1:],
        "id": people.ids,
        "canvas_id": [people.canvas_id],
        "section": [found.section],
        "former_id": [found.former_id],
        "retake": [found.retake],
    }
    by_column = {column: role for role, columns in places.items() for column in columns}
    return [by_column.get(column, "") for column in range(len(headings))]


def _columns(roles: Sequence[Role]) -> Columns:
    def every(*wanted: Role) -> list[int]:
        return [k for each in wanted for k, role in enumerate(roles) if role == each]

    def first(wanted: Role) -> int | None:
        return next(iter(every(wanted)), None)

    names = every("name", "last_name")
    people = People(every("id"), every("email"), every("login"), names, first("canvas_id"))
    return Columns(people, first("section"), first("former_id"), first("retake"))


def _numbers(names: Sequence[str], known: Sequence[Student]) -> list[str]:
    """A known name keeps its id, so a list in another order gives nobody another's sheet."""
    holders: dict[str, dict[str, None]] = {}
    for student in known:
        holders.setdefault(name_key(student.name), {})[student.id] = None
    waiting = {name: list(ids) for name, ids in holders.items() if name}
    taken = {int(student.id) for student in known if student.id.isdecimal()}
    last, ids = max((number for number in taken if number <= MOST_STUDENTS), default=0), []
    for name in names:
        if own := waiting.get(name_key(name)):
            ids.append(own.pop(0))
            continue
        while (last := last + 1) in taken:
            pass
        ids.append(f"{last:02d}")
    return ids


def _with_id(row: Row, id: str) -> Row:
    return Row(row.number, [id, *row.cells], frozenset(column + 1 for column in row.dates))


def _is_code(cell: str) -> bool:
    return " " not in cell and "@" not in cell and any(map(str.isdecimal, cell))


def _is_name(cell: str) -> bool:
    return not _is_code(cell) and any(map(str.isalpha, cell))


def _are_distinct(column: Sequence[str]) -> bool:
    """Unlike sections. A repeated id is a fault to report, and no reason to number the class."""
    return 2 * len(set(column)) > len(column)


def _counts_rows(column: Sequence[str]) -> bool:
    return all(cell.isdecimal() and int(cell[:9]) == k for k, cell in enumerate(column, 1))


def _mostly(facts: Iterable[bool]) -> bool:
    found = list(facts)
    return 2 * sum(found) > len(found)
