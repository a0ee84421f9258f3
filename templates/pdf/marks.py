"""What a scannable sheet has in its margins, in millimetres from the page's top left corner.

Sheets that were printed long ago are read by these same figures, so they never change.
"""

Size = tuple[float, float]
Rectangle = tuple[float, float, float, float]

# The first four ArUco markers of 4 by 4 cells, clockwise from the top left. 1 is white.
PATTERNS = (
    ("1011", "0101", "0011", "0010"),
    ("0000", "1111", "1001", "1010"),
    ("0011", "0011", "0010", "1101"),
    ("1001", "1001", "0100", "0110"),
)
MARK, CODE = 7, 12
# A printer leaves up to 6.4 mm bare. A staple sits above a mark and a punched hole below it, and
# a scanner that is set for Letter cuts 17.6 mm off A4.
MARK_FROM_SIDE, MARK_FROM_END, CODE_FROM_END = 8, 18, 7
ID_WIDTH, ID_HEIGHT, ID_FROM_SIDE, ID_FROM_TOP = 44, 9, 22, 9


def mark_places(size: Size) -> list[Rectangle]:
    left, right = MARK_FROM_SIDE, size[0] - MARK_FROM_SIDE - MARK
    top, bottom = MARK_FROM_END, size[1] - MARK_FROM_END - MARK
    corners = ((left, top), (right, top), (right, bottom), (left, bottom))
    return [(x, y, x + MARK, y + MARK) for x, y in corners]


def code_places(size: Size) -> list[Rectangle]:
    """The same code is at the head and at the foot, since either may be torn or cut off."""
    left = (size[0] - CODE) / 2
    tops = (CODE_FROM_END, size[1] - CODE_FROM_END - CODE)
    return [(left, top, left + CODE, top + CODE) for top in tops]


def id_place(size: Size, direction: str) -> Rectangle:
    """On the later pages of a lettered version, at the side that has no staple."""
    left = ID_FROM_SIDE if direction == "rtl" else size[0] - ID_FROM_SIDE - ID_WIDTH
    return left, ID_FROM_TOP, left + ID_WIDTH, ID_FROM_TOP + ID_HEIGHT
