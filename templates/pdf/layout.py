"""Laying HTML out with WeasyPrint, our fonts and nothing from outside."""

import atexit
import logging
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from weasyprint import CSS, HTML, Document
from weasyprint.css.counters import CounterStyle
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher

from templates.fonts import FACES, font_rules
from templates.pdf.inputs import INPUT_CSS

# A page may load our fonts and the pictures that it holds itself: no other file, and no network.
PICTURES = ("data:image/png;", "data:image/jpeg;")
# Where a run of text fits its line except for its last space, WeasyPrint 70 breaks the line after
# the first word. So the last word before a formula is made a run of its own.
LAST_WORD = re.compile(r"(?<=[^<>\n]{12}) [^\s<>=]+ (?=<span|<b>)")
# WeasyPrint adds what these define to the fonts and counters that it is given, for good.
DEFINITION = re.compile(r"@(?:font-face|counter-style)[^}]*", re.IGNORECASE)


class _PackagedOnly(URLFetcher):  # type: ignore[misc]
    def fetch(self, url: str, headers: Any = None) -> Any:
        if not url.startswith(PICTURES) and url not in {face.path.as_uri() for face in FACES}:
            raise ValueError(f"{url} is not one of Trendsheet's own files")
        return super().fetch(url, headers)


def laid_out(html: str, css: str, pictures: Mapping[str, object] | None = None) -> Document:
    """`pictures` are drawn in place of the images that have their addresses."""
    fetcher, options = _prepared(css, tuple(DEFINITION.findall(html)))
    source = LAST_WORD.sub(r"<span>\g<0></span>", html)
    return HTML(string=source, url_fetcher=fetcher).render(cache=dict(pictures or {}), **options)


@cache
def _prepared(css: str, definitions: tuple[str, ...]) -> tuple[URLFetcher, dict[str, Any]]:
    """Shared only by documents that make the same `definitions` in styles of their own."""
    # Without HarfBuzz-Subset these warn once per font, about nothing that a user can see.
    for name in ("weasyprint", "fontTools"):
        logging.getLogger(name).setLevel(logging.ERROR)
    fetcher, fonts = _PackagedOnly(allowed_protocols=["file", "data"]), FontConfiguration()
    rules = font_rules(Path.as_uri) + css + INPUT_CSS
    counters = CounterStyle()
    sheet = CSS(string=rules, font_config=fonts, counter_style=counters, url_fetcher=fetcher)
    # Pango's bindings are gone by the time that Python would free the fonts by itself.
    atexit.register(_prepared.cache_clear)
    return fetcher, {"font_config": fonts, "counter_style": counters, "stylesheets": [sheet]}
