"""Pictures of pages and boxes. They come only from the pile, by a page's id."""

import io

from flask import Response, abort, request

from grader.paper.boxes import PIXELS_PER_MM
from grader.paper.confirming import Confirming
from grader.paper.pile.model import Box, Page, Place
from grader.review import digest
from trendsheet.desk.scans.pile import as_last_shown, confirming
from trendsheet.web.site import screen

SECONDS_KEPT = 600
OUTLINE, OUTLINE_GAP, OUTLINE_WIDTH = "#c2570c", 7, 3
ROOM_FOR_ANOTHER = 9 * PIXELS_PER_MM


def picture_of(page: Page, box: Box | None = None) -> str:
    """Its address, which changes whenever the picture does."""
    return screen("scans.picture", page=page.id, box=box and box.name, shown=as_shown(page, box))


def as_shown(page: Page, box: Box | None) -> str:
    """A page keeps its id when it is placed by hand, but its boxes are then other boxes."""
    place = ascii((box.frames, box.doubt)) if box else ""
    return digest(page.id, page.picture, page.variant, str(page.number), place)


def picture() -> Response:
    pile, page, box = _find(as_last_shown()) or _find(confirming()) or abort(404)
    content = pile.picture(f"{page.id}:{box.name if box else ''}") or abort(404)
    if box and box.place:
        content = _outlined(content, box.place, page.size)
    # The boxes that did not fit on one screen are then at hand for the next.
    kept = {"Cache-Control": f"private, max-age={SECONDS_KEPT}"}
    return Response(content, mimetype="image/jpeg", headers=kept)


def _find(pile: Confirming | None) -> tuple[Confirming, Page, Box | None] | None:
    if not (pile and (page := pile.page(request.args.get("page", "")))):
        return None
    box = next((each for each in page.boxes if each.name == request.args.get("box")), None)
    return (pile, page, box) if as_shown(page, box) == request.args.get("shown") else None


def _outlined(content: bytes, place: Place, page: tuple[int, int]) -> bytes:
    """A doubtful box is shown with its neighbours, which must not be read in its place."""
    from PIL import Image, ImageDraw

    with Image.open(io.BytesIO(content)) as grey:
        if grey.height - (place[3] - place[1]) < ROOM_FOR_ANOTHER:
            return content
        cut = grey.convert("RGB")
    left, right = _span(place[0], place[2], cut.width, page[0])
    top, bottom = _span(place[1], place[3], cut.height, page[1])
    around = left - OUTLINE_GAP, top - OUTLINE_GAP, right + OUTLINE_GAP, bottom + OUTLINE_GAP
    ImageDraw.Draw(cut).rectangle(around, outline=OUTLINE, width=OUTLINE_WIDTH)
    cut.save(buffer := io.BytesIO(), "jpeg", quality=90)
    return buffer.getvalue()


def _span(start: int, end: int, cut: int, page: int) -> tuple[int, int]:
    """Where a box lies in its picture: in the middle, unless the page's edge came first."""
    spare = cut - (end - start)
    before = min(start, max(spare // 2, spare - (page - end)))
    return before, before + end - start
