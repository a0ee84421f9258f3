"""What passes between finding an answer box on a page and reading it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

PIXELS_PER_MM = 8
# Handwriting runs over a box's frame, and a correction may stand beside it.
MARGIN_MM = 2.5


@dataclass(frozen=True)
class BoxPicture:
    """Upright and grey, with even white paper, and with all that was printed taken out."""

    ink: "NDArray[np.uint8]"  # 255 is paper. It reaches MARGIN_MM past the frame on each side.


@dataclass(frozen=True)
class Seen:
    """What a box holds, read with no knowledge of the key."""

    # `eastern` is Arabic-Indic or Persian digits, and `other` any other ink that is not one number.
    kind: Literal["blank", "number", "tick", "struck", "eastern", "other"]
    text: str = ""  # The best reading, for a person to confirm where it is not confident.
    is_confident: bool = False
