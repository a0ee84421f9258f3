"""What the pages show, as plain text for a terminal or a file."""

import re
import unicodedata
from dataclasses import dataclass, field
from html.parser import HTMLParser

RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
ONE_TERM = re.compile(r"\u200e?−?[^\s+−×]+")


@dataclass
class _Element:
    name: str
    classes: list[str]
    parts: list[str] = field(default_factory=list)


def plain(html: str) -> str:
    """Fractions go on one line, and scripts become characters."""
    reader = _Reader()
    reader.feed(html)
    reader.close()
    return "".join(part for element in reader.open for part in element.parts).strip()


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [_Element("", [])]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "br":
            self.handle_data("\n")
        else:
            self.open.append(_Element(tag, (dict(attrs).get("class") or "").split()))

    def handle_endtag(self, tag: str) -> None:
        if tag == self.open[-1].name:
            text = _text_of(self.open.pop())
            self.open[-1].parts.append(text)

    def handle_data(self, data: str) -> None:
        self.open[-1].parts.append(data)


def _text_of(element: _Element) -> str:
    text = "".join(element.parts)
    if "frac" in element.classes:
        # Between Persian digits a slash is the decimal mark.
        return (" ÷ " if re.search("[۰-۹]", text) else " / ").join(map(_grouped, element.parts))
    if element.name == "sup":
        return text.translate(RAISED) if text.isascii() and text.isdigit() else f"^{_grouped(text)}"
    if element.name == "sub":
        return (
            text.translate(LOWERED) if text.isascii() and text.isdigit() else f"_{_grouped(text)}"
        )
    if "under" in element.classes:
        return _grouped(text)
    if "bar" in element.classes:
        return unicodedata.normalize("NFC", f"{text}\N{COMBINING MACRON}")
    return text


def _grouped(text: str) -> str:
    return text if ONE_TERM.fullmatch(text) else f"({text})"
