"""The printed files of a class. Each is named by its path in the folder, without its format."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from generator.assignment import Record
from generator.files.names import file_stem

FOLDERS = {"sheet": "sheets", "key": "keys"}
GRID, SECTIONS = "marking-grid", "sections"


class Document(NamedTuple):
    template: str
    sheet: Record

    @property
    def identity(self) -> tuple[str, str]:
        """It outlasts a corrected id and a retake, which both move the file."""
        return self.template, self.sheet.variant


def name_of(template: str, student: str) -> str:
    return f"{FOLDERS[template]}/{file_stem(student)}"


def documents_of(records: Sequence[Record]) -> dict[str, Document]:
    """Sheets from before a retake have folders of their own, so that nobody hands one out."""
    found = {}
    for record in records:
        for template in FOLDERS:
            name = name_of(template, record.id)
            for sheet in record.sheets[:-1]:
                found[f"earlier-{name}-{sheet.variant}"] = Document(template, sheet)
            found[name] = Document(template, record)
    return found


def class_files(records: Sequence[Record]) -> dict[str, list[str]]:
    """Each with the documents that it joins."""
    wholes = {folder: [name_of(t, r.id) for r in records] for t, folder in FOLDERS.items()}
    sections = section_files(records)
    for record in records:
        if record.section:
            wholes.setdefault(sections[record.section], []).append(name_of("sheet", record.id))
    return wholes


def section_files(records: Sequence[Record]) -> dict[str, str]:
    sections = dict.fromkeys(record.section for record in records if record.section)
    # Windows and macOS would give the sections a and A the same file.
    spellings = Counter(section.casefold() for section in sections)
    return {
        section: f"{SECTIONS}/{file_stem(section, hashed=spellings[section.casefold()] > 1)}"
        for section in sections
    }
