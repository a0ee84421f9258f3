"""The likeliest number in a box: its digits from the recogniser, and its marks from the ink."""

import re
from dataclasses import dataclass

from grader.paper.handwriting import views
from grader.paper.handwriting.blots import Blot, Contents
from grader.paper.handwriting.layout import Layout
from grader.paper.handwriting.recogniser import Line, Recogniser

# In a box for a number, a letter is less likely than in the text that the recogniser knows.
LETTERS = 0.1
THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class Reading:
    layout: Layout
    whole: Line  # As it was written.
    apart: Line  # The digits alone, set upright.
    digits: str

    def chances(self, letters: float = LETTERS) -> list[float]:
        return [line.chance_of(self.digits, letters) for line in (self.whole, self.apart)]

    @property
    def glyphs(self) -> list[tuple[Blot, str]]:
        """Each with its digits. Where digits touch, the widest glyphs hold more than one."""
        glyphs, counts = self.layout.glyphs, [1] * len(self.layout.glyphs)
        for _ in range(len(self.digits) - len(glyphs)):
            counts[max(range(len(glyphs)), key=lambda at: glyphs[at].width / counts[at])] += 1
        return [
            (glyph, self.digits[sum(counts[:at]) :][: counts[at]])
            for at, glyph in enumerate(glyphs)
        ]

    @property
    def point_inked(self) -> int | None:
        """How many digits stand before the point in the ink."""
        if not self.layout.points:
            return None
        before = self.layout.before(max(self.layout.points, key=lambda point: point.area))
        return sum(len(digits) for _, digits in self.glyphs[:before])

    @property
    def point_read(self) -> int | None:
        """And before the point that the recogniser saw."""
        before, point, _ = self.whole.number.lstrip("-").partition(".")
        return len(before) if point and len(self.whole.digits) == len(self.digits) else None

    @property
    def text(self) -> str:
        sign, at = "-" if self.layout.signs else "", self.point_inked
        text = sign + (self.digits if at is None else f"{self.digits[:at]}.{self.digits[at:]}")
        # Only here do a comma and a point differ: the marker has two readings of 1,250.
        is_comma = THOUSANDS.fullmatch(text) and re.search("[,，、]", self.whole.text)
        return text.replace(".", ",") if is_comma else text


def reading_of(contents: Contents, layout: Layout, recogniser: Recogniser) -> Reading:
    ink = layout.glyphs + layout.signs + layout.points + layout.strays
    whole = recogniser.read(views.as_written(contents, ink))
    apart = recogniser.read(views.set_apart(contents, layout.glyphs))
    readings = [
        Reading(layout, whole, apart, line.digits) for line in (whole, apart) if line.digits
    ]
    return max(
        readings, key=lambda each: sum(each.chances()), default=Reading(layout, whole, apart, "")
    )
