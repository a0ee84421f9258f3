"""Several documents to a PDF each.

They are written as one file and then split, because subsetting the fonts costs more than all the
rest and is paid once per file.
"""

import gc
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from pikepdf import Pdf

from templates.pdf.files import opened, saved
from templates.pdf.forms import add_form
from templates.pdf.inputs import Input, take_inputs
from templates.pdf.layout import laid_out
from templates.pdf.recording import RecordedPage
from templates.pdf.stencils import Stencils

# Each page of a document, with its inputs.
Pages = Sequence[tuple[Any, Sequence[Input]]]


@dataclass(frozen=True)
class Batch:
    kind: str  # Documents of one kind share fonts and pictures, so a sheet is never a key's kind.
    title: str
    css: str
    # Someone else's templates and styles may not keep to the rules for pieces.
    in_pieces: bool = True

    def print(self, documents: Iterable[str], hidden: Sequence[Mapping[str, str]]) -> list[bytes]:
        """A document with inputs becomes a form, which also holds its `hidden` values."""
        try:
            return self._split([self._pages(html) for html in documents], hidden)
        finally:
            # Whole layouts are cycles of megabytes each, and by now too old to be swept soon.
            gc.collect(1 if self.in_pieces else 2)

    def _pages(self, html: str) -> Pages:
        if not self.in_pieces:
            return [(page, take_inputs(page)) for page in laid_out(html, self.css).pages]
        return [
            (RecordedPage(page.width, page.height, page.operators, page.resources), page.inputs)
            for page in _stencils(self.kind, self.css).pages(html)
        ]

    def _split(
        self, documents: Sequence[Pages], hidden: Sequence[Mapping[str, str]]
    ) -> list[bytes]:
        together = laid_out("", self.css).copy([page for pages in documents for page, _ in pages])
        whole = opened(together.write_pdf())
        files, first = [], 0
        for pages, values in zip(documents, hidden, strict=True):
            own = Pdf.new()
            own.pages.extend(whole.pages[first : first + len(pages)])
            add_form(own, [inputs for _, inputs in pages], values)
            files.append(saved(own, self.title))
            first += len(pages)
        return files


@lru_cache(maxsize=3)
def _stencils(kind: str, css: str) -> Stencils:
    return Stencils(css)
