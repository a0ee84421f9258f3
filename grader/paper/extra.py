"""Reading paper needs packages that a plain install leaves out."""

from importlib.util import find_spec
from pathlib import Path

from generator.errors import InputError

MODULES = ("cv2", "onnxruntime", "pi_heif", "pypdfium2", "rapidocr", "zxingcpp")
INSTALL = 'pip install ".[scan]"'


def can_scan() -> bool:
    return all(find_spec(module) for module in MODULES)


def require_scanning(file: str | Path) -> None:
    """Call this before importing a module that imports those packages."""
    if not can_scan():
        raise InputError(
            file,
            "",
            "reading scans and photos needs the extra trendsheet[scan], which is not installed",
            f"In Trendsheet's own folder, run: {INSTALL}",
        )
