"""What each box of a registered page holds."""

from collections.abc import Mapping, Sequence
from itertools import starmap

from generator.scanning.layouts import PrintedBox
from grader.paper.boxes import BoxPicture, Seen
from grader.paper.handwriting.reader import Reader
from grader.paper.pile.cutting import Cutting, cut
from grader.paper.pile.frames import shifts_of_frames
from grader.paper.pile.issued import IssuedPage, in_pixels
from grader.paper.pile.model import Box, Doubt, Place
from grader.paper.pile.pictures import moved
from grader.paper.pile.registering import Registered


def boxes_on(
    page: Registered, issued: IssuedPage, reader: Reader, doubts: Mapping[str, Doubt]
) -> tuple[Box, ...]:
    """`doubts` are from an earlier look at the page, which knew where its picture ended."""
    shifts, boxes = shifts_of_frames(page, issued), []
    for box in issued.boxes:
        frames = {frame: shifts.get(frame, (0, 0)) for frame in map(in_pixels, box.frames)}
        cuttings = [cut(frame, shift, page, issued) for frame, shift in frames.items()]
        doubt = doubts.get(box.name, "") if frames.keys() <= shifts.keys() else "not_found"
        boxes.append(_box(box, tuple(starmap(moved, frames.items())), cuttings, doubt, reader))
    return without_look_alikes(boxes)


def without_look_alikes(boxes: Sequence[Box]) -> tuple[Box, ...]:
    """An Arabic 6 is the very shape of a 7, and only the page's other numbers give it away."""
    clear = {box.name for box in boxes if box.seen.kind == "number" and box.seen.is_confident}
    if sum(box.seen.kind == "eastern" for box in boxes) < len(clear):
        return tuple(boxes)
    update = {"seen": Seen("eastern")}
    return tuple(box.model_copy(update=update) if box.name in clear else box for box in boxes)


def unseen(boxes: Sequence[PrintedBox]) -> tuple[Box, ...]:
    """For a person to read from the whole page."""
    return tuple(
        Box(
            name=box.name,
            kind=box.kind,
            seen=Seen("other"),
            doubt="whole_page",
            options=box.options,
        )
        for box in boxes
    )


def _box(
    box: PrintedBox,
    places: tuple[Place, ...],
    cuttings: Sequence[Cutting],
    doubt: Doubt,
    reader: Reader,
) -> Box:
    seen = _read(box, [each.picture for each in cuttings], reader)
    if not doubt and any(each.has_ink_beside for each in cuttings):
        doubt = "ink_beside"
    if doubt:
        seen = Seen("other" if seen.kind == "blank" else seen.kind, seen.text)
    return Box(
        name=box.name, kind=box.kind, seen=seen, doubt=doubt, frames=places, options=box.options
    )


def _read(box: PrintedBox, pictures: Sequence[BoxPicture], reader: Reader) -> Seen:
    if box.kind != "ticks":
        return (reader.read_number if box.kind == "number" else reader.read_writing)(pictures[0])
    seen = reader.read_ticks(pictures)
    option = box.options[int(seen.text) - 1] if seen.text.isdecimal() else ""
    return Seen(seen.kind, option, seen.is_confident)
