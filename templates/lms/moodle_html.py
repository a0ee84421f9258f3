"""What Moodle's filters and themes would otherwise do to a question's HTML."""

import re

# Those of a default site. Its filter turns each into a picture, so (y) becomes a thumb.
EMOTICONS = re.compile(
    r"\((?:[ hny]|heart|grr|martin)\)|[:;B8^]-\)|:o?\)|:-?\(|:-[D/PpIX]|[V8|]-\.|8-[o\[]"
    r"|P-\||xx-P|\}-\]"
)
TAG_OR_TEXT = re.compile(r"<[^>]*>|([^<]+)")
CELL = re.compile(r"<t[dh]\b")


def unfiltered(html: str) -> str:
    """Run by run: the filter loses count of spans inside the one that turns it off."""

    def kept(piece: re.Match[str]) -> str:
        is_at_risk = piece[1] and EMOTICONS.search(piece[1])
        return f'<span class="nolink">{piece[0]}</span>' if is_at_risk else piece[0]

    return TAG_OR_TEXT.sub(kept, html)


def ruled(html: str) -> str:
    """Moodle's themes take the border off every cell that has no style of its own."""
    return CELL.sub(r'\g<0> style="border:1px solid"', html)
