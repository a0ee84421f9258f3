"""Printing documents in a browser's tab, with our fonts and nothing from outside."""

import base64
import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

from pikepdf import Array, Dictionary, Name, Page, Pdf, PdfError

from templates.fonts import font_rules
from templates.pdf.browser.process import Browser, BrowserFault, started
from templates.pdf.files import opened, saved
from templates.pdf.forms import POINTS_PER_PIXEL, add_form
from templates.pdf.inputs import Input

OLDEST = 131  # The first version that prints in a page's margins, where the footers are.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"
BOX_ADDRESS = "https://answer-box.invalid/"
# A browser rounds borders and lines to whole pixels, and would draw 0.3 pt and 1.2 pt alike.
# So a page is laid out this many times too large, and printed smaller.
ZOOM = 8
# Inputs look as they do with WeasyPrint.
BEFORE_CSS = (
    "input, textarea { appearance: none; margin: 0; box-sizing: content-box }"
    ":where([type=radio]) { border-radius: 50%; margin-inline: 0.2em }"
)
AFTER_CSS = (
    f"body {{ zoom: {ZOOM}; text-rendering: geometricPrecision }}"
    # Printed smaller, a right-to-left root lands off the page. So only the body has the direction.
    "html { direction: ltr; contain: style }"
    # Or half of a table's outer line is cut off.
    "html { padding: 0 2px }"
    # Or the empty end of a chart's label, in the margin, makes the browser shrink every page.
    ".plot .up { width: auto; left: auto; right: calc(100% + 1mm) }"
    ".plot .across { width: auto; margin-left: 0; translate: -50% }"
)
# A box of one inch, in the top right corner of a page with margins of one inch.
TRIAL_CSS = "@page { size: 5in; margin: 1in } body { margin: 0 }"
TRIAL = (
    '<html dir="rtl"><input name="a" style="all: unset; display: block; width: 1in; height: 1in">'
)
TRIAL_BOX = (288, 96, 384, 192)
# As wide as the text of an A4 page, for what is measured before printing.
WINDOW = {"width": 658 * ZOOM, "height": 100, "deviceScaleFactor": 1, "mobile": False}
POINTS_PER_MM = 72 / 25.4


def check(program: Path) -> None:
    """Raises a BrowserFault unless it can print. Browsers update themselves, so it is tried."""
    with started(program) as browser:
        version = re.search(r"/(\d+)", browser.ask("Browser.getVersion")["product"])
        if version and int(version[1]) < OLDEST:
            raise BrowserFault(f"it is version {version[1]}, and {OLDEST} or later is needed")
        _, pages = _Tab(browser, TRIAL_CSS).print(TRIAL)
    if not any(math.dist(box.rectangle, TRIAL_BOX) < 3 for box in pages[0]):
        raise BrowserFault("it printed a trial page wrongly")


def print_each(
    browser: Browser,
    title: str,
    css: str,
    documents: Iterable[str],
    hidden: Sequence[Mapping[str, str]],
) -> list[bytes]:
    """A document with inputs becomes a form, which also holds its `hidden` values.

    Each is printed by itself, so its file can hold nothing of another.
    """
    tab, contents = _Tab(browser, css), []
    for html, values in zip(documents, hidden, strict=True):
        printed, inputs = tab.print(html)
        # The pages alone: the browser's file also says when and on what it was made.
        own = Pdf.new()
        own.pages.extend(printed.pages)
        add_form(own, inputs, values)
        contents.append(saved(own, title))
    return contents


class _Tab:
    def __init__(self, browser: Browser, css: str) -> None:
        self._browser = browser
        self._script = (files(__package__) / "page.js").read_text(encoding="utf-8")
        target = browser.ask("Target.createTarget", url="about:blank")["targetId"]
        attached = browser.ask("Target.attachToTarget", targetId=target, flatten=True)
        self._session = attached["sessionId"]
        self._ask("Inspector.enable")
        self._ask("Emulation.setScriptExecutionDisabled", value=True)
        self._ask("Emulation.setEmulatedMedia", media="print")
        self._ask("Emulation.setDeviceMetricsOverride", **WINDOW)
        self._ask("Page.setDocumentContent", frameId=target, html=_empty_page(css))

    def print(self, html: str) -> tuple[Pdf, list[list[Input]]]:
        """With the inputs of each page."""
        boxes = self._show(html)
        printed = self._ask(
            "Page.printToPDF",
            preferCSSPageSize=True,
            printBackground=True,
            generateTaggedPDF=False,
            scale=1 / ZOOM,
        )
        try:
            pdf = opened(base64.b64decode(printed["data"]))
        except PdfError:
            raise BrowserFault("what it printed is not a whole PDF") from None
        for page in pdf.pages:
            page.mediabox = Array([0, 0, *(_true_length(float(page.mediabox[k])) for k in (2, 3))])
        return pdf, [_take_inputs(page, boxes) for page in pdf.pages]

    def _show(self, html: str) -> Any:
        call = f"({self._script})({json.dumps(html)}, {json.dumps(BOX_ADDRESS)})"
        shown = self._ask(
            "Runtime.evaluate", expression=call, awaitPromise=True, returnByValue=True
        )
        if "exceptionDetails" in shown:
            said = shown["result"].get("description", "").partition("\n")[0]
            raise BrowserFault(f"it could not lay a page out ({said})")
        return shown["result"]["value"]

    def _ask(self, method: str, **params: Any) -> Any:
        return self._browser.ask(method, self._session, **params)


def _empty_page(css: str) -> str:
    fonts = font_rules(lambda path: f"data:font/ttf;base64,{_base64(path)}")
    # An own stylesheet must not end its element.
    rules = f"{BEFORE_CSS}\n{css}".replace("</", "<\\/")
    return (
        f'<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        f'<style id="fonts">{fonts}</style><style>{rules}</style><style>{AFTER_CSS}</style><body>'
    )


def _base64(file: Path) -> str:
    return base64.b64encode(file.read_bytes()).decode()


def _true_length(points: float) -> float:
    """A browser's A4 is 0.1 mm off. Paper is cut to whole points or whole millimetres."""
    return (
        points if points.is_integer() else round(round(points / POINTS_PER_MM) * POINTS_PER_MM, 3)
    )


def _take_inputs(page: Page, boxes: Sequence[Mapping[str, Any]]) -> list[Input]:
    """Where the links that stand for `boxes` are. The page is left without them."""
    inputs, others, height = {}, [], float(page.mediabox[3])
    for link in page.obj.get(Name.Annots, ()):
        number = str(link.get(Name.A, Dictionary()).get(Name.URI, "")).removeprefix(BOX_ADDRESS)
        if not number.isdecimal() or int(number) >= len(boxes):
            others.append(link)
            continue
        left, bottom, right, top = map(float, link.Rect)
        corners = (left, height - top, right, height - bottom)
        rectangle = tuple(each / POINTS_PER_PIXEL for each in corners)
        inputs[int(number)] = Input(rectangle=rectangle, **boxes[int(number)])
    if others:
        page.obj.Annots = others
    elif inputs:
        del page.obj.Annots
    # In the order of reading, which on a right-to-left page is not the order of drawing.
    return [inputs[number] for number in sorted(inputs)]
