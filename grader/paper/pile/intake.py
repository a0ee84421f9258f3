"""Taking a file into the pile. Its pages are read later, together with those of the others."""

import hashlib
from pathlib import Path

from grader.paper.extra import require_scanning
from grader.paper.pile import store
from grader.paper.pile.loading import loading_extra
from grader.paper.pile.model import Page
from grader.paper.pile.store import PileFile

SUFFIXES = (".pdf", ".jpg", ".jpeg", ".png", ".tif", ".tiff", ".heic", ".heif")


def take_in(folder: Path, name: str, content: bytes) -> PileFile:
    """A file that has been read, under any name, is only given its new name."""
    digest = hashlib.sha256(content).hexdigest()[:20]
    known = store.stored_file(folder, digest)
    if known and all(store.stored_page(folder, page) for page in known.page_ids):
        count = known.count
    else:
        require_scanning(name)
        with loading_extra(name):
            count = _spooled(folder, digest, content)
    file = PileFile(digest=digest, name=name, count=count)
    if file != known:
        store.store_file(folder, file)
    return file


def _spooled(folder: Path, digest: str, content: bytes) -> int:
    """Puts it where each worker can open it for a page or two. Returns its number of pages."""
    from grader.paper.pile.captures import Refused, count_pages

    store.write(original := store.original(folder, digest), content)
    try:
        return count_pages(original)
    except Refused as refusal:
        store.store_page(folder, Page(id=f"{digest}-1", state="refused", reason=str(refusal)))
        original.unlink()
        return 1
