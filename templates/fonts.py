"""The fonts that come with the install."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path


@dataclass(frozen=True)
class Face:
    family: str
    package: str
    file: str
    weight: int = 400
    slant: str = "normal"

    @property
    def path(self) -> Path:
        return Path(str(files(self.package) / "files" / f"{self.file}.ttf"))


SERIF = ("Trendsheet Serif", "fontpkg_ibm_plex_serif")
ARABIC = ("Trendsheet Arabic", "fontpkg_ibm_plex_sans_arabic")
FACES = (
    Face(*SERIF, "IBMPlexSerif-Regular"),
    Face(*SERIF, "IBMPlexSerif-Italic", slant="italic"),
    Face(*SERIF, "IBMPlexSerif-SemiBold", weight=600),
    Face(*ARABIC, "IBMPlexSansArabic-Regular"),
    Face(*ARABIC, "IBMPlexSansArabic-SemiBold", weight=600),
)


def font_rules(url_of: Callable[[Path], str]) -> str:
    return "".join(
        f'@font-face {{ font-family: "{face.family}"; src: url("{url_of(face.path)}"); '
        f"font-weight: {face.weight}; font-style: {face.slant}; }}\n"
        for face in FACES
    )
