"""The boxes of sheets that were printed without `scannable`, found by laying them out again."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from pikepdf import PasswordError, PdfError

from generator.assignment import Assignment
from generator.errors import InputError
from generator.exam.model import Exam
from generator.output.drafting import printed
from generator.output.pdf_route import browser_route
from generator.output.places import documents_of
from generator.scanning.layouts import Layout, PrintedPage
from generator.scanning.sheets import printed_pages
from templates.documents import Script, body
from templates.environment import TemplateFault
from templates.pdf.browser.process import BrowserFault, started
from templates.pdf.files import opened
from templates.pdf.stamping import is_stamped, size_of

# Of the issued page's print, the share that a page that was laid out alike may lack.
MOST_UNLIKE = 0.02


def plain_layouts(
    folder: Path, assignment: Assignment, variants: Collection[str], scratch: Path
) -> dict[str, list[Layout]]:
    """By variant. Pages that no longer come out as they were issued have no boxes."""
    sheets = {
        folder / f"{name}.pdf": document.sheet
        for name, document in documents_of(assignment.students).items()
        if document.template == "sheet" and document.sheet.variant in variants
    }
    scripts = [sheet.script(assignment.exam) for sheet in sheets.values()]
    contents = _laid_out(assignment.exam, scripts) or [b""] * len(scripts)
    return {
        script.variant: _layouts(script, issued, content, scratch / f"{number}.pdf")
        for number, (issued, script, content) in enumerate(
            zip(sheets, scripts, contents, strict=True)
        )
    }


def _laid_out(exam: Exam, scripts: Sequence[Script]) -> list[bytes]:
    """None, if this computer cannot print them."""
    masthead = replace(exam.masthead, scannable=False, finds_boxes=not exam.fillable)
    try:
        bodies = [body("sheet", masthead, [script]) for script in scripts]
        if not (route := browser_route()):
            return printed("sheet", masthead, bodies, scripts, None)
        with started(route.program) as browser:
            return printed("sheet", masthead, bodies, scripts, browser)
    except (InputError, BrowserFault, TemplateFault):
        return []


def _layouts(script: Script, issued: Path, content: bytes, file: Path) -> list[Layout]:
    sizes = _plain_sizes(issued)
    pages = printed_pages(opened(content), script) if content else []
    file.write_bytes(content)
    if not sizes:
        # It has been printed again with marks, or deleted. The scan itself is then the only check.
        return [Layout(script.variant, "", tuple(pages), file)] if pages else []
    checked = tuple(
        pages[k]
        if k < len(pages) and _look_alike(issued, file, k)
        else PrintedPage(size=size, boxes=())
        for k, size in enumerate(sizes)
    )
    return [Layout(script.variant, "", checked, issued)]


def _plain_sizes(issued: Path) -> list[tuple[float, float]]:
    try:
        pdf = opened(issued.read_bytes())
    except (OSError, PdfError, PasswordError):
        return []
    return [] if is_stamped(pdf) else list(map(size_of, pdf.pages))


def _look_alike(one: Path, other: Path, index: int) -> bool:
    import pypdfium2 as pdfium
    from PIL import ImageFilter

    pictures = []
    for file in (one, other):
        pdf = pdfium.PdfDocument(file.read_bytes())
        pictures.append(pdf[index].render(scale=2, grayscale=True).to_pil().copy())
        pdf.close()
    if pictures[0].size != pictures[1].size:
        return False
    near = np.asarray(pictures[1].filter(ImageFilter.MinFilter(3))) < 200
    return bool((~near[np.asarray(pictures[0]) < 128]).mean() <= MOST_UNLIKE)
