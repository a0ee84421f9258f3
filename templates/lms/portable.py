"""HTML that means the same without our style sheet.

An LMS may remove any style, and a stacked 78 over 28 would then read 7828. So fractions, roots
and bars are written in a line, as plain characters.
"""

import re
import unicodedata
from xml.etree.ElementTree import Element, fromstring, tostring

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
OPERATOR = re.compile(r"[\s+−×/]")


def storable(text: str) -> str:
    """Without the control characters that would make a whole XML file unreadable."""
    return NOT_IN_XML.sub(" ", text)


def portable(html: str) -> str:
    """`html` is our own, well formed, and has users' text escaped."""
    root = fromstring(f"<div>{storable(html)}</div>".replace("<br>", "<br/>"))
    for element in reversed(list(root.iter())):
        _rewrite(element)
    page = tostring(root, encoding="unicode", method="html")
    return _without_bare_spans(page.removeprefix("<div>").removesuffix("</div>"))


def _rewrite(element: Element) -> None:
    classes = element.attrib.pop("class", "").split()
    if "math" in classes and element.find("slot") is None:
        # A formula that breaks across right-to-left lines reads in the wrong order.
        element.set("style", "white-space:nowrap")
    elif "second" in classes:
        element.set("style", "display:block")
    elif "beside-first" in classes:
        _enclose(element)
    elif "bar" in classes:
        element.text = unicodedata.normalize("NFC", f"{element.text}\N{COMBINING MACRON}")
    elif "under" in classes:
        _bracket(element)
    elif "frac" in classes:
        top, bottom = element
        _bracket(top)
        _bracket(bottom, r".∑|\d[A-Za-z]")
        top.tail = "/"
        if (element.tail or "").startswith("\N{THIN SPACE}"):
            element.tail = f" × {(element.tail or '')[1:]}"


def _bracket(element: Element, also: str = OPERATOR.pattern) -> None:
    text = "".join(element.itertext())
    if OPERATOR.search(text) or re.search(also, text):
        _enclose(element)


def _enclose(element: Element) -> None:
    element.text = f"({element.text or ''}"
    if len(element):
        element[-1].tail = f"{element[-1].tail or ''})"
    else:
        element.text += ")"


def _without_bare_spans(html: str) -> str:
    """Canvas limits the length of a question."""
    is_bare: list[bool] = []

    def kept(tag: re.Match[str]) -> str:
        if tag[0] == "</span>":
            return "" if is_bare.pop() else tag[0]
        is_bare.append(tag[0] == "<span>")
        return "" if is_bare[-1] else tag[0]

    return re.sub(r"</?span\b[^>]*>", kept, html)
