"""The stored pages sorted into scripts, with every one of them accounted for."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from generator.assignment import Assignment
from generator.scanning.layouts import ID_BOX, NAME_BOX, Layout, read_layouts
from grader.paper.pile.copies import copies_of_versions
from grader.paper.pile.model import Page, PaperScript, Pile, Placement, Placements
from grader.paper.pile.store import PileFile, stored_files, stored_page
from grader.paper.pile.twins import is_same_paper, written_on

NOT_READ = "it has not been read yet, so give its file again"
NO_SUCH_SHEET = "its sheet is not one of this assignment's"


def load_pile(
    folder: Path,
    assignment: Assignment,
    files: Sequence[PileFile] | None = None,
    placements: Placements | None = None,
) -> Pile:
    """Of these files, or of all that ever came in. It reads no handwriting, and writes nothing."""
    placements = placements or {}
    owners = {sheet.variant: r.id for r in assignment.students for sheet in r.sheets}
    pages = {
        page.id: _if_issued(page, page.variant in owners)
        for file in _in_order(stored_files(folder) if files is None else files)
        for page in _pages_of(folder, file, placements)
    }
    placed = [page for page in pages.values() if page.state == "placed"]
    if assignment.versions:
        groups = copies_of_versions(folder, placed, placements)
    else:
        by_variant: dict[str, list[Page]] = {}
        for page in placed:
            by_variant.setdefault(page.variant, []).append(page)
        groups = [(owners[variant], own, True) for variant, own in by_variant.items()]
    layouts, scripts = read_layouts(folder), []
    for student, own, is_held in groups:
        kept, doubled = _without_doubles(folder, own)
        pages |= {page.id: page for page in doubled}
        missing, fields = _missing(kept, layouts.get(own[0].variant, ()))
        rivals = [page for page in doubled if not page.is_same_paper]
        scripts.append(PaperScript(own[0].variant, student, kept, missing, fields, rivals, is_held))
    present = {script.student for script in scripts}
    roster = () if assignment.versions else assignment.students
    return Pile(list(pages.values()), scripts, [r.id for r in roster if r.id not in present])


def _in_order(files: Sequence[PileFile]) -> list[PileFile]:
    """As a scanner or a camera numbered them: scan9 comes before scan10."""

    def key(file: PileFile) -> tuple[str, str]:
        return re.sub(r"\d+", lambda run: run[0].zfill(20), file.name.casefold()), file.digest

    return sorted(files, key=key)


def _pages_of(folder: Path, file: PileFile, placements: Placements) -> Iterator[Page]:
    for number, page_id in enumerate(file.page_ids, 1):
        page = stored_page(folder, page_id) or Page(id=page_id, state="refused", reason=NOT_READ)
        if placement := placements.get(page_id):
            page = _as_placed(folder, page, placement)
        yield page.model_copy(update={"file": file.name, "number_in_file": number})


def _as_placed(folder: Path, page: Page, placement: Placement) -> Page:
    if not placement.variant:
        return page.model_copy(update={"state": "set_aside", "by_hand": True})
    if not page.picture:
        return page
    if page.state == "placed" and (page.variant, page.number) == placement.sheet_page:
        return page.model_copy(update={"by_hand": True})
    # Until it is read in its new place, it is there with no boxes.
    bare = {"state": "placed", "reason": "", "boxes": (), "layout": "", "by_hand": True}
    return stored_page(folder, page.id, placement) or page.model_copy(
        update={**bare, "variant": placement.variant, "number": placement.number}
    )


def _if_issued(page: Page, is_issued: bool) -> Page:
    if is_issued or page.state != "placed":
        return page
    return page.model_copy(update={"state": "unplaceable", "reason": NO_SUCH_SHEET, "boxes": ()})


def _without_doubles(folder: Path, pages: Sequence[Page]) -> tuple[list[Page], list[Page]]:
    """A person's choice goes first, then the paper with more answers, then the clearer picture."""
    ranked = sorted(
        (page for page in pages if page.number),
        key=lambda p: (not p.by_hand, -written_on(p), sum(bool(box.doubt) for box in p.boxes)),
    )
    kept: dict[int, Page] = {}
    doubled = []
    for page in ranked:
        # Two printings of a sheet may have the same field on different pages.
        sharing = (other for other in kept.values() if _fields(other) & _fields(page))
        if twin := kept.get(page.number) or next(
            (o for o in sharing if o.layout != page.layout), None
        ):
            same = is_same_paper(folder, page, twin)
            update = {"state": "doubled", "twin": twin.id, "is_same_paper": same}
            doubled.append(page.model_copy(update=update))
        else:
            kept[page.number] = page
    further = [page for page in pages if not page.number]
    return [*(kept[number] for number in sorted(kept)), *further], doubled


def _fields(page: Page) -> set[str]:
    return {box.name for box in page.boxes} - {ID_BOX, NAME_BOX}


def _missing(pages: Sequence[Page], layouts: Sequence[Layout]) -> tuple[list[int], list[str]]:
    """The pages that did not come in, and their fields."""
    keys = {page.layout for page in pages}
    layout = next((each for each in layouts if each.key in keys), None)
    if layout:
        names = [[box.name for box in page.boxes] for page in layout.pages]
    elif not (
        names := next((list(map(list, p.sheet_fields)) for p in pages if p.sheet_fields), [])
    ):
        names = [[box.name for box in page.boxes] for each in layouts[:1] for page in each.pages]
    numbers = [k for k in range(1, len(names) + 1) if all(page.number != k for page in pages)]
    known = {ID_BOX, NAME_BOX}.union(*map(_fields, pages))
    return numbers, [name for k in numbers for name in names[k - 1] if name not in known]
