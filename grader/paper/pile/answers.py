"""What each box of a registered page holds."""

from collections.abc import Mapping, Sequence

from generator.scanning.layouts import PrintedBox
from grader.paper.boxes import BoxPicture, Seen
from grader.paper.handwriting.reader import Reader
from grader.paper.pile.cutting import cut
from grader.paper.pile.frames import moved, shift_of
from grader.paper.pile.issued import IssuedPage, in_pixels
from grader.paper.pile.model import Box, Doubt
from grader.paper.pile.registering import Registered


def boxes_on(
    page: Registered, issued: IssuedPage, reader: Reader, doubts: Mapping[str, Doubt]
) -> tuple[Box, ...]:
    """`doubts` are those of an earlier look at the same page, which saw more of its surroundings."""
    return tuple(_box(box, page, issued, reader, doubts.get(box.name, "")) for box in issued.boxes)


def unseen(boxes: Sequence[PrintedBox]) -> tuple[Box, ...]:
    """For a person to read from the whole page."""
    return tuple(
        Box(name=box.name, kind=box.kind, seen=Seen("other"), doubt="whole_page", options=box.options)
        for box in boxes
    )


def _box(box: PrintedBox, page: Registered, issued: IssuedPage, reader: Reader, doubt: Doubt) -> Box:
    frames = list(map(in_pixels, box.frames))
    found = [shift_of(frame, page, issued) for frame in frames]
    pairs = [(frame, shift or (0, 0)) for frame, shift in zip(frames, found, strict=True)]
    cuttings = [cut(frame, shift, page, issued) for frame, shift in pairs]
    seen = _read(box, [each.picture for each in cuttings], reader)
    if None in found:
        doubt = "not_found"
    elif not doubt and any(each.has_ink_beside for each in cuttings):
        doubt = "ink_beside"
    if doubt:
        seen = Seen("other" if seen.kind == "blank" else seen.kind, seen.text)
    places = tuple(moved(frame, shift) for frame, shift in pairs)
    return Box(name=box.name, kind=box.kind, seen=seen, doubt=doubt, frames=places, options=box.options)


def _read(box: PrintedBox, pictures: Sequence[BoxPicture], reader: Reader) -> Seen:
    if box.kind != "ticks":
        return (reader.read_number if box.kind == "number" else reader.read_writing)(pictures[0])
    seen = reader.read_ticks(pictures)
    option = box.options[int(seen.text) - 1] if seen.text.isdecimal() else ""
    return Seen(seen.kind, option, seen.is_confident)
