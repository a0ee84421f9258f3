"""The roster, looked up by whatever a student or a spreadsheet made of an id."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence

from generator.assignment import Record
from generator.files.headings import name_key

NUMBER = re.compile(r"(\d+|\d{1,3}(?:,\d{3})+)(?:[.,]00?)?")


def western_digits(text: str) -> str:
    return text if text.isascii() else "".join(str(unicodedata.decimal(c, c)) for c in text)


def spelling(text: str) -> str:
    """Without case, spaces, invisible marks, a spreadsheet's apostrophe or eastern digits."""
    if not text or (text.isascii() and text.isalnum()):
        return text.lower()
    letters = western_digits(unicodedata.normalize("NFKC", text))
    visible = "".join(c for c in letters if unicodedata.category(c) != "Cf" and not c.isspace())
    quoted = re.fullmatch(r'="(.*)"', visible)
    return (quoted[1] if quoted else visible.removeprefix("'")).casefold()


def as_number(text: str) -> str:
    """What is left of an id after a spreadsheet has taken it for a number."""
    number = NUMBER.fullmatch(spelt := spelling(text))
    return number[1].replace(",", "").lstrip("0") or "0" if number else spelt


class Index:
    def __init__(
        self,
        records: Sequence[Record],
        value: Callable[[Record], str | Sequence[str] | None],
        key: Callable[[str], str] = spelling,
    ) -> None:
        self._key, self._records = key, defaultdict[str, list[Record]](list)
        for record in records:
            texts = value(record) or ()
            for text in (texts,) if isinstance(texts, str) else dict.fromkeys(texts):
                self._records[key(text)].append(record)

    def __call__(self, text: str) -> list[Record]:
        return self._records.get(self._key(text), [])

    def __bool__(self) -> bool:
        return bool(self._records)


class Identities:
    """Each attribute gives the students that a text may stand for."""

    def __init__(self, records: Sequence[Record]) -> None:
        self.exact = Index(records, lambda record: record.id, str)
        self.spelt = Index(records, lambda record: record.id)
        self.numbered = Index(records, lambda record: record.id, as_number)
        self.email = Index(records, lambda record: record.email)
        self.former = Index(records, lambda record: record.former_ids, as_number)
        self.code = Index(records, lambda record: [sheet.variant for sheet in record.sheets])
        self.canvas = Index(records, lambda record: record.canvas_id)
        self.name = Index(records, lambda record: record.name, name_key)

    def by_id(self, text: str) -> list[Record]:
        """The closest spelling wins. An id that was corrected is still on the printed sheet."""
        return self.exact(text) or self.spelt(text) or self.numbered(text) or self.former(text)

    def sheet(self, code: str) -> list[Record]:
        """The student with the very sheet that has this code, which may be from before a retake."""
        sheets = (sheet for record in self.code(code) for sheet in record.sheets)
        return [sheet for sheet in sheets if spelling(sheet.variant) == spelling(code)]

    def by_email(self, text: str) -> list[Record]:
        """Many universities make the address from the id."""
        user, at, _ = text.partition("@")
        return self.email(text) or self.spelt(text) or (self.spelt(user) if at else [])
