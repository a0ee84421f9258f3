"""Draw the pictures of kinds.md. It needs Pango, and pdftoppm from Poppler."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

import trendsheet

IMAGES = Path(__file__).parent / "images"
DOTS_PER_INCH = 66
FOOTER_SHARE = 0.07


def first_page(pdf: Path) -> Image.Image:
    """Without its footer and its empty margins."""
    options = "-png", "-gray", "-singlefile", "-r", str(DOTS_PER_INCH)
    subprocess.run(["pdftoppm", *options, pdf, pdf.with_suffix("")], check=True)
    page = Image.open(pdf.with_suffix(".png")).convert("L")
    page = page.crop((0, 0, page.width, round(page.height * (1 - FOOTER_SHARE))))
    return ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), 14, "white")


def draw(kind: str, folder: Path) -> None:
    folder.mkdir()
    (folder / "exam.toml").write_text(f'seed = 3\n[[question]]\nkind = "{kind}"\n')
    trendsheet.build(folder / "exam.toml", folder, variants=1)
    sheet, key = first_page(folder / "sheets.pdf"), first_page(folder / "keys.pdf")
    picture = Image.new("L", (sheet.width + key.width, max(sheet.height, key.height)), "white")
    picture.paste(sheet)
    picture.paste(key, (sheet.width, 0))
    picture.quantize(8).save(IMAGES / f"{kind}.png", optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in trendsheet.kinds():
            draw(name, Path(scratch, name))
