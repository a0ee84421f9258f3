"""An instructor's logo and templates, read into the exam."""

import base64
import io
from pathlib import Path

from generator.errors import InputError, suggestion
from generator.files.decoding import Warn, read_bytes, read_text
from templates.environment import REPLACEABLE, TemplateFault, check_syntax

LARGEST_LOGO = 2 * 2**20
MOST_PIXELS = 25_000_000
LOGO_FIX = "Save the logo as a PNG or JPEG file, about 1000 pixels wide."
TEMPLATE_FIX = "Mend the template, or remove it to use Trendsheet's own."


def read_logo(path: Path) -> str:
    """As a data address."""
    from PIL import Image

    content = read_bytes(path, LARGEST_LOGO)
    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture:
            if picture.width * picture.height > MOST_PIXELS:
                raise InputError(path, "", "it has too many pixels", LOGO_FIX)
            picture.load()
            kind = "png" if picture.format == "PNG" else "jpeg"
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InputError(path, "", "it is not a whole PNG or JPEG picture", LOGO_FIX) from None
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def read_templates(folder: Path, warn: Warn) -> dict[str, str]:
    if not folder.is_dir():
        fix = "Give `templates` the path of a folder, starting from the exam file."
        raise InputError(folder, "", "there is no such folder", fix)
    files = sorted(path for path in folder.glob("[!.]*") if path.suffix in (".html", ".css"))
    if not files:
        fix = f"Add one of {', '.join(REPLACEABLE)}."
        raise InputError(folder, "", "it holds no template", fix)
    for path in files:
        if path.name not in REPLACEABLE:
            fix = suggestion(path.name, REPLACEABLE)
            raise InputError(path, "", "it replaces none of Trendsheet's templates", fix)
    texts = {path.name: read_text(path, warn).replace("\r\n", "\n") for path in files}
    try:
        check_syntax(tuple(texts.items()))
    except TemplateFault as fault:
        raise template_error(fault, folder) from None
    return texts


def template_error(fault: TemplateFault, folder: Path = Path()) -> InputError:
    file = folder / fault.name if fault.name else "templates"
    return InputError(file, f"line {fault.line}" if fault.line else "", fault.cause, TEMPLATE_FIX)
