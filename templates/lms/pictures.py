"""Charts as image files. Canvas removes an <svg> from a page, but keeps an <img>."""

import hashlib

from markupsafe import Markup

from question_bank.core.text import Text
from templates.lms.environment import render
from templates.text.words import Words
from templates.views.chart import ChartView

PIXELS_PER_MM = 4.4
# Room for the labels to the left and right of the plot, and under it, in millimetres.
LEFT, RIGHT, BELOW, LEGEND = 14, 6, 12, 10
IMAGE = Markup('<img src="{}" alt="{}" width="{}" style="max-width:100%"/>')


class Pictures:
    """Gathers the files of one page. `folder` is how the LMS addresses them."""

    def __init__(self, words: Words, folder: str) -> None:
        self.words, self.folder = words, folder
        self.files: dict[str, bytes] = {}

    def image(self, view: ChartView, legend: bool = False) -> Markup:
        width, height = view.width + LEFT + RIGHT, view.height + BELOW + LEGEND * legend
        content = render(
            "chart.svg",
            view=view,
            legend=legend,
            direction=self.words.style.direction,
            left=LEFT,
            width=width,
            height=height,
            scale=PIXELS_PER_MM,
        ).encode()
        name = f"chart-{hashlib.sha256(content).hexdigest()[:16]}.svg"
        self.files[name] = content
        alt = self.words.plain(Text("lms.chart"))
        return IMAGE.format(self.folder + name, alt, round(width * PIXELS_PER_MM))
