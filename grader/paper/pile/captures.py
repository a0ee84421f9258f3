"""The pages of a scanner's or a camera's file, each as a grey picture."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pi_heif
import pypdfium2 as pdfium
from PIL import Image, ImageFile, ImageOps

from grader.paper.pile.pictures import Grey, shrunk_to

MOST_MEGAPIXELS = 64  # A4 at 600 dots an inch has 35.
# Some phone apps make a point of each pixel, so an honest page can be over a metre long.
LONGEST_PAGE_MM = 3000
MOST_PAGES = 5000
# Pixels. More than A4 at 300 dots an inch adds nothing to what is read.
LONGEST_SIDE, PDF_SIDE = 3600, 2600
FORMATS = ("JPEG", "PNG", "TIFF", "HEIF")
DAMAGED = "it is damaged, or is not a PDF, JPEG, PNG, TIFF or HEIC file"
TOO_LARGE = f"it has more than {MOST_MEGAPIXELS} megapixels. Scan at 200 or 300 dpi"

pi_heif.register_heif_opener()


class Refused(Exception):
    """Its argument is the reason."""


def count_pages(file: Path) -> int:
    with _opened(file) as opened:
        if isinstance(opened, Image.Image):
            # The further pictures in a phone's JPEG or HEIC file are previews and depth maps.
            count = getattr(opened, "n_frames", 1) if opened.format == "TIFF" else 1
        else:
            count = len(opened)
    if count > MOST_PAGES:
        raise Refused(f"it has more than {MOST_PAGES} pages, so split it")
    if not count:
        raise Refused(DAMAGED)
    return count


def capture(file: Path, index: int) -> Grey:
    with _opened(file) as opened:
        if isinstance(opened, Image.Image):
            return shrunk_to(_frame(opened, index), LONGEST_SIDE)
        return _rendered(opened, index)


@contextmanager
def _opened(file: Path) -> Iterator[Any]:
    with file.open("rb") as stream:
        is_pdf = b"%PDF-" in stream.read(1024)
    # WeasyPrint turns this on for the whole process, and half a picture would pass for a page.
    is_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            opened = pdfium.PdfDocument(file) if is_pdf else Image.open(file, formats=FORMATS)
            with closing(opened):
                yield opened
    except Refused:
        raise
    except Image.DecompressionBombError:
        raise Refused(TOO_LARGE) from None
    except pdfium.PdfiumError as error:
        raise Refused(
            "it needs a password to open" if "password" in str(error) else DAMAGED
        ) from None
    except Exception:  # A decoder may raise anything.
        raise Refused(DAMAGED) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = is_lenient


def _check_size(width: int, height: int) -> None:
    if width * height > MOST_MEGAPIXELS * 10**6:
        raise Refused(TOO_LARGE)


def _frame(picture: Image.Image, index: int) -> Grey:
    if picture.format == "TIFF":
        picture.seek(index)
    _check_size(*picture.size)
    # A JPEG can be decoded at half its size, and without its colours, in a fraction of the time.
    share = min(1, PDF_SIDE / max(picture.size))
    picture.draft("L", (max(1, int(picture.width * share)), max(1, int(picture.height * share))))
    across, down = map(float, picture.info.get("dpi") or (1, 1))
    ImageOps.exif_transpose(picture, in_place=True)
    if picture.mode.startswith("I;16"):
        picture = Image.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
    grey = picture.convert("L")
    if picture.has_transparency_data:
        alpha = picture.convert("LA").getchannel("A")
        grey = Image.composite(grey, Image.new("L", grey.size, 255), alpha)
    # A fax has half as many lines as it should.
    if 1.5 * down < across < 2.5 * down:
        grey = grey.resize((grey.width, round(grey.height * across / down)))
    return np.asarray(grey)


def _rendered(pdf: Any, index: int) -> Grey:
    # Or a form that was filled in on a screen would show empty boxes.
    pdf.init_forms()
    page = pdf[index]
    longest = max(page.get_size())
    if longest * 25.4 / 72 > LONGEST_PAGE_MM:
        raise Refused(f"the page is more than {LONGEST_PAGE_MM // 1000} metres long")
    pictures = list(page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]))
    for picture in pictures:
        _check_size(*picture.get_px_size())
    grey = np.array(page.render(scale=PDF_SIDE / longest, grayscale=True).to_numpy())
    # PDFium leaves out a picture that it cannot decode, and the page would pass for a blank one.
    if grey.min() == 255:
        for picture in pictures:
            picture.get_bitmap()
    return grey
