"""The QR code and the logo at the head of a sheet."""

import base64
import io
import re
from dataclasses import dataclass
from functools import lru_cache

# Enough for 600 dots an inch at the largest size that a logo is printed in.
LOGO_PIXELS = (900, 450)


@dataclass(frozen=True)
class QrCode:
    size: int
    path: str  # For SVG: a stroke along each run of dark modules.


def qr_code(text: str) -> QrCode:
    """With the most error correction that there is, for the copier's sake."""
    import segno

    rows = segno.make_qr(text, error="h").matrix
    strokes = (
        f"M{start} {y}.5h{length}" for y, row in enumerate(rows) for start, length in _runs(row)
    )
    return QrCode(len(rows), "".join(strokes))


def _runs(row: bytearray) -> list[tuple[int, int]]:
    return [(run.start(), len(run[0])) for run in re.finditer(b"\x01+", row)]


@lru_cache(maxsize=4)
def small_logo(address: str) -> str:
    """Every student's file holds the logo, so it has no more pixels than paper can show."""
    from PIL import Image, ImageOps

    with Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))) as opened:
        picture = ImageOps.exif_transpose(opened).convert("RGBA")
        kind = "png" if opened.format == "PNG" else "jpeg"
    picture.thumbnail(LOGO_PIXELS)
    buffer = io.BytesIO()
    on_paper = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    on_paper.convert("RGB").save(buffer, kind, quality=90)
    return f"data:image/{kind};base64,{base64.b64encode(buffer.getvalue()).decode()}"
