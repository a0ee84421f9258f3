"""The feedback pages of a class as one document, to print."""

from collections.abc import Sequence
from pathlib import Path

from templates.documents import content_of

OWN_PAGES = '<div style="break-after: page; margin-block-end: 20mm">{}</div>'


def joined(pages: Sequence[Path]) -> bytes:
    """They all have the same head."""
    texts = [page.read_text(encoding="utf-8") for page in pages]
    bodies = "".join(OWN_PAGES.format(content_of(text)) for text in texts)
    return f"{texts[0].partition('<body>')[0]}<body>{bodies}</body></html>".encode()
