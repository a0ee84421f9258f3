"""Runs a line recogniser of the PP-OCR family, and keeps what it says of numbers."""

import hashlib
import os
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from generator.errors import InputError

OWN_MODEL = "models/PP-OCRv6_rec_small.onnx"
HEIGHT = 48
DIGITS = "0123456789"
# What the recogniser may call each of our symbols. It knows no context, so a 0 may be an O.
SPELLINGS = {
    **{digit: digit for digit in DIGITS},
    "0": "0OoО〇",
    "1": "1lI|",
    ".": ".,，。、·",
    "-": "-−–—一_~",
}
SYMBOLS = "".join(SPELLINGS)
POINT, MINUS, NOTHING, OTHER = range(len(DIGITS), len(DIGITS) + 4)


@dataclass(frozen=True)
class Line:
    """One look at a line of writing."""

    text: str  # In the model's whole alphabet.
    odds: NDArray[np.float32]  # A row for each step along the line: SYMBOLS, NOTHING and OTHER.

    @property
    def plain_text(self) -> str:
        """Nothing where it took the writing for Chinese, as it does when it is lost."""
        text = normalize("NFKC", self.text).replace("−", "-")
        return text if all(character < "\u2e80" for character in text) else ""

    @property
    def number(self) -> str:
        """The likeliest reading in SYMBOLS alone."""
        steps = self.odds[:, :OTHER].argmax(axis=1)
        return "".join(SYMBOLS[step] for step, _ in groupby(steps) if step != NOTHING)

    @property
    def digits(self) -> str:
        return "".join(filter(str.isdigit, self.number))

    def chance_of(self, digits: str, letters: float = 1.0) -> float:
        """That these are the line's digits, whatever its signs and points: CTC's forward sum.

        `letters` under 1 makes any other character less likely than the model takes it to be.
        """
        odds = self.odds / (1 - (1 - letters) * self.odds[:, OTHER:])
        nothing = odds[:, POINT:OTHER].sum(axis=1)
        wanted = odds[:, [int(digit) for digit in digits]]
        differs = np.array([digits[at] != digits[at - 1] for at in range(1, len(digits))])
        on, between = np.zeros(len(digits)), np.zeros(len(digits) + 1)
        between[0] = 1
        for step, gap in zip(wanted, nothing, strict=True):
            arriving = on + between[:-1]
            arriving[1:] += on[:-1] * differs
            between[1:] += on
            on, between = arriving * step, between * gap
        return float(on[-1] + between[-1])


class Recogniser:
    def __init__(self, model: Path | None = None) -> None:
        file = model or own_model()
        try:
            with file.open("rb") as stream:
                self.digest = hashlib.file_digest(stream, "sha256").hexdigest()[:12]
        except OSError as error:
            raise _unusable(file, f"it cannot be opened ({error.strerror})") from None
        try:
            self._session = _session(file)
            listed = self._session.get_modelmeta().custom_metadata_map.get("character", "")
            width = self._run(np.zeros((HEIGHT, 2 * HEIGHT), np.float32)).shape[1]
        except ImportError:
            raise  # That is no fault of the model's.
        except Exception:  # ONNX Runtime's errors share no narrower class.
            raise _unusable(file, "it is not an ONNX model that reads a line of text") from None
        self._alphabet = ["", *listed.removesuffix("\n").split("\n"), " "]
        if width != len(self._alphabet) or not set(SYMBOLS) <= set(self._alphabet):
            raise _unusable(file, "it does not list its characters, with the digits among them")
        spellings = [*(set(each) for each in SPELLINGS.values()), {"", " "}]
        self._columns = [
            [at for at, character in enumerate(self._alphabet) if character in each]
            for each in spellings
        ]

    def read(self, dark: NDArray[np.float32]) -> Line:
        """The picture is HEIGHT high, with 0 for paper and 1 for ink."""
        steps = self._run(dark)
        text = "".join(self._alphabet[at] for at, _ in groupby(steps.argmax(axis=1)))
        known = np.column_stack([steps[:, columns].sum(axis=1) for columns in self._columns])
        return Line(text.strip(), np.column_stack([known, (1 - known.sum(axis=1)).clip(0)]))

    def _run(self, dark: NDArray[np.float32]) -> NDArray[np.float32]:
        colours = np.repeat((1 - 2 * dark)[None, None], 3, axis=1).astype(np.float32)
        name = self._session.get_inputs()[0].name
        return np.asarray(self._session.run(None, {name: colours})[0][0])


def own_model() -> Path:
    # RapidOCR is not imported: it would load a detector too, and it downloads what it misses.
    package = find_spec("rapidocr")
    return Path(package.origin or "" if package else "").parent / OWN_MODEL


def _session(file: Path) -> Any:
    # ONNX Runtime reports its use to its makers, unless it is told not to before it loads.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # It would keep a plan for every width of picture.
    options.log_severity_level = 4
    return onnxruntime.InferenceSession(str(file), options, providers=["CPUExecutionProvider"])


def _unusable(file: Path, cause: str) -> InputError:
    return InputError(
        file,
        "",
        f"this model cannot read handwriting: {cause}",
        "Name a PP-OCR recognition model in ONNX form, as RapidOCR publishes them, "
        "or leave the setting out.",
    )
