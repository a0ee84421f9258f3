"""What a student typed into an LMS's editor, which is downloaded as a page of HTML."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePosixPath

from generator.errors import InputError, quoted
from grader.scripts.entries import Entry
from grader.scripts.formats.names import FieldNames
from grader.scripts.formats.text_files import read_script

PAGE_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html)\b", re.IGNORECASE)
LONGEST_PAGE = 10 * 2**20
BLOCKS = {"p", "div", "li", "tr", "pre", "blockquote", "dt", "dd", "hr", "table", "ul", "ol"}
BLOCKS |= {f"h{level}" for level in range(1, 7)}
UNSEEN = {"title", "style", "script"}
PICTURES = {"img", "svg", "video", "audio", "object", "iframe"}
STRUCK_OUT = {"s", "del", "strike"}
PICTURE = "It holds a picture, which was not read."
STRIKE = "Some of it is struck out, and was read all the same."
LINES = "Answers are read from lines such as q1.slope = 2.79. Download a report as CSV or xlsx."


def is_page(content: bytes, label: str) -> bool:
    """In Arabic, Moodle's name for the file has no ending."""
    is_named = PurePosixPath(label).suffix.casefold() in (".html", ".htm")
    return is_named or bool(PAGE_START.match(content))


def read_page(html: str, file: str, label: str, names: FieldNames) -> Entry:
    from lxml import etree

    if len(html) > LONGEST_PAGE:
        raise InputError(file, "", f"it is larger than {LONGEST_PAGE // 2**20} MB", LINES)
    page = _Page()
    parser = etree.HTMLParser(target=page, huge_tree=True)
    parser.feed(html or " ")
    text = parser.close()
    if not (text or page.doubts):
        return Entry(label, "", "", (), path=label, origin=label, is_submitted=True)
    if not (entry := read_script(text, label, names)):
        holds = quoted(text) if text else "only a picture"
        raise InputError(file, "", f"no line of it starts with a field (it holds {holds})", LINES)
    return replace(entry, doubt=" ".join([entry.doubt, *sorted(page.doubts)]).strip())


class _Page:
    """Gathers the lines that a browser would show. lxml calls the four public methods."""

    def __init__(self) -> None:
        self.doubts: set[str] = set()
        self._lines: list[str] = []
        self._line: list[str] = []
        self._title = ""
        self._unseen = ""  # The element that is open, if a browser does not show it.
        self._preformatted = 0

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self._unseen = tag if tag in UNSEEN else ""
        self._preformatted += tag == "pre"
        if tag in PICTURES:
            self.doubts.add(PICTURE)
        if tag in STRUCK_OUT or "line-through" in attributes.get("style", ""):
            self.doubts.add(STRIKE)
        if tag == "br":
            self._end_line()
        elif tag in BLOCKS:
            self._end_block()
        # Run together, 10<sup>2</sup> would be 102, and two cells one number.
        self._line.append({"sup": "^(", "td": " ", "th": " "}.get(tag, ""))

    def end(self, tag: str) -> None:
        self._unseen = ""
        self._preformatted -= tag == "pre"
        if tag == "sup":
            self._line.append(")")
        elif tag in BLOCKS:
            self._end_block()

    def data(self, text: str) -> None:
        if self._unseen:
            self._title += text if self._unseen == "title" else ""
            return
        first, *others = text.split("\n") if self._preformatted else [text]
        self._line.append(re.sub(r"[\t\r\n]", " ", first))
        for line in others:
            self._end_line()
            self._line.append(line)

    def close(self) -> str:
        self._end_line()
        # Canvas heads the student's text with the page's title.
        is_headed = self._lines[0] == " ".join(self._title.split())
        return "\n".join(self._lines[is_headed:]).strip()

    def _end_block(self) -> None:
        # An editor writes an empty line as a paragraph that holds a no-break space.
        if "".join(self._line).strip(" "):
            self._end_line()
        self._line = []

    def _end_line(self) -> None:
        self._lines.append(" ".join("".join(self._line).split()))
        self._line = []
