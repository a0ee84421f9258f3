"""HTML to PDF with WeasyPrint, which is imported only here and only when it is needed."""

import atexit
import contextlib
import gc
import io
import logging
import platform
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.errors import PyPdfError

from templates import forms
from templates.fonts import FACES, font_rules

# A page may load our fonts and the pictures that it holds itself: no other file, and no network.
PICTURES = ("data:image/png;", "data:image/jpeg;")
# Where a run of text fits its line except for its last space, WeasyPrint 70 breaks the line after
# the first word. So the last word before a formula is made a run of its own.
LAST_WORD = re.compile(r"(?<=[^<>\n]{12}) [^\s<>=]+ (?=<span|<b>)")
NOTE = "/TrendsheetNote"
PANGO_ON_LINUX = {
    "debian": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "rhel": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "sudo apk add pango",
    "suse": "sudo zypper install libpango-1_0-0",
}
PANGO_ELSEWHERE = {
    "Darwin": "brew install pango",
    "Windows": "pacman -S mingw-w64-x86_64-pango (in MSYS2, from msys2.org)",
}


def can_print() -> bool:
    """Whether WeasyPrint finds Pango, which pip does not install."""
    try:
        # Without Pango, WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except OSError:
        return False
    return True


def pango_command() -> str:
    if platform.system() in PANGO_ELSEWHERE:
        return PANGO_ELSEWHERE[platform.system()]
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    family = [release.get("ID", ""), *release.get("ID_LIKE", "").split()]
    known = (PANGO_ON_LINUX[name] for name in family if name in PANGO_ON_LINUX)
    return next(known, "the pango package of your system")


@contextlib.contextmanager
def _collecting_afterwards() -> Iterator[None]:
    """Left to itself, the collector goes over the same pages again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        # Even for a caller that has the collector off: pages are cycles, of megabytes each.
        gc.collect()
        if was_on:
            gc.enable()


@_collecting_afterwards()
def print_batch(
    documents: Sequence[str], css: str, hidden: Sequence[Mapping[str, str]] = ()
) -> list[bytes]:
    """One PDF per document. One with inputs is a form, which also holds its `hidden` values.

    Each is laid out alone, so that it counts its own pages. They are written as one file and
    split, because subsetting the fonts costs more than the layout and is paid once per file.
    """
    laid_out = [_laid_out(html, css) for html in documents]
    inputs = [forms.take_inputs(document.pages) for document in laid_out]
    pages = [page for document in laid_out for page in document.pages]
    whole = PdfReader(io.BytesIO(laid_out[0].copy(pages).write_pdf()))
    printed, first = [], 0
    for number, document in enumerate(laid_out):
        writer = PdfWriter()
        for page in whole.pages[first : first + len(document.pages)]:
            writer.add_page(page)
        if inputs[number]:
            forms.add_form(writer, inputs[number], hidden[number] if hidden else {})
        writer.add_metadata({"/Title": document.metadata.title or "", "/Producer": "Trendsheet"})
        printed.append(_bytes_of(writer))
        first += len(document.pages)
    return printed


def _laid_out(html: str, css: str) -> Any:
    from weasyprint import HTML

    fetcher, options = _prepared(css)
    source = LAST_WORD.sub(r"<span>\g<0></span>", html)
    document = HTML(string=source, url_fetcher=fetcher).render(**options)
    # One look at this layout's objects frees its trial lines, and does not visit earlier pages.
    gc.collect(0)
    return document


def joined(files: Iterable[Path], title: str, two_sided: bool = False, note: str = "") -> bytes:
    """For two-sided printing, a blank page lets each file start on a fresh leaf."""
    writer = PdfWriter()
    for file in files:
        # Pages alone: the class file is for paper, and its students' fields have the same names.
        for page in PdfReader(file).pages:
            writer.add_page(page, excluded_keys=["/Annots"])
        if two_sided and len(writer.pages) % 2:
            writer.add_blank_page()
    writer.add_metadata({"/Title": title, "/Producer": "Trendsheet"})
    if note:
        writer.add_metadata({NOTE: note})
    # The students of one batch each carry a copy of its fonts.
    writer.compress_identical_objects()
    return _bytes_of(writer)


def note_of(file: Path) -> str:
    """The note that a file was joined with. Empty if the file is missing or damaged."""
    try:
        metadata = PdfReader(file, strict=True).metadata
    except (OSError, PyPdfError):
        return ""
    return str(metadata.get(NOTE, "")) if metadata else ""


def _bytes_of(writer: PdfWriter) -> bytes:
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()


@cache
def _prepared(css: str) -> tuple[Any, dict[str, Any]]:
    from weasyprint import CSS
    from weasyprint.css.counters import CounterStyle
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    packaged = {face.path.as_uri() for face in FACES}

    class PackagedOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in packaged and not url.startswith(PICTURES):
                raise ValueError(f"{url} is not one of Trendsheet's own files")
            return super().fetch(url, headers)

    # Without HarfBuzz-Subset these warn once per font, about nothing that a user can see.
    for name in ("weasyprint", "fontTools"):
        logging.getLogger(name).setLevel(logging.ERROR)
    fetcher, fonts = PackagedOnly(allowed_protocols=["file", "data"]), FontConfiguration()
    rules = font_rules(Path.as_uri) + css + forms.CSS
    counters = CounterStyle()
    sheet = CSS(string=rules, font_config=fonts, counter_style=counters, url_fetcher=fetcher)
    # Pango's bindings are gone by the time that Python would free the fonts by itself.
    atexit.register(_prepared.cache_clear)
    return fetcher, {"font_config": fonts, "counter_style": counters, "stylesheets": [sheet]}
