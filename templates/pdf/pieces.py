"""A document of ours, cut at the elements that its templates mark with `data-piece`.

A piece never breaks across pages, and is laid out alone inside its ancestors. So its margins must
not merge with its children's, and its width must not depend on its siblings. It spans its
parent, or with `data-piece="sized"` it has a width of its own.
"""

import re
from dataclasses import dataclass, field

# Enough for our templates: they close every element, and escape `<` and `>` everywhere else.
TAG = re.compile(r"<(/?)(\w+)[^>]*>")
VOID = {"br", "col", "img", "input", "meta"}
MARK = re.compile(r" data-piece[ =>]")
CLASS = re.compile(r' class="[^"]*"')
OWN, AROUND = "piece", "around"


@dataclass
class Piece:
    ancestors: tuple[str, ...] = ()  # Their opening tags. The whole document has none.
    tag: str = ""
    parts: list["str | Piece"] = field(default_factory=list)

    @property
    def is_sized(self) -> bool:
        return 'data-piece="sized"' in self.tag

    def alone(self, html: str) -> str:
        """A document that holds only this piece, with ids to measure it by."""
        if not self.ancestors:
            return html
        *outer, parent = self.ancestors
        around = _with_id(parent, AROUND) if not self.is_sized else parent
        return f"<!DOCTYPE html>{''.join(outer)}{around}{_with_id(html, OWN)}"

    def stand_in(self, picture: str, width: float, height: float) -> str:
        """A picture of the piece's size, which the styles give the same margins and page breaks."""
        name = "p" if self.tag.startswith("<p ") else "div"
        classes = "".join(CLASS.findall(self.tag))
        size = f"width: {width:.4f}px; height: {height:.4f}px"
        sides = "" if self.is_sized else "; margin-left: 0; margin-right: 0"
        box = f"{size}; min-width: 0; border: 0; padding: 0{sides}"
        image = f'<img src="{picture}" style="display: block; overflow: visible; {size}">'
        return f'<{name}{classes} style="{box}">{image}</{name}>'


def cut(html: str) -> Piece:
    pieces, tags, done = [Piece()], list[str](), 0
    for tag in TAG.finditer(html):
        if tag[1]:
            if MARK.search(tags.pop()):
                pieces.pop().parts.append(html[done : tag.end()])
                done = tag.end()
        elif tag[2] not in VOID and not tag[0].endswith("/>"):
            if MARK.search(tag[0]):
                pieces.append(Piece(tuple(tags), tag[0]))
                pieces[-2].parts += [html[done : tag.start()], pieces[-1]]
                done = tag.start()
            tags.append(tag[0])
    pieces[0].parts.append(html[done:])
    return pieces[0]


def _with_id(html: str, name: str) -> str:
    return html.replace(">", f' id="{name}">', 1)
