"""The reader of answer boxes. Importing it needs none of the extra `trendsheet[scan]`."""

from collections.abc import Sequence
from pathlib import Path

from grader.paper.boxes import PIXELS_PER_MM, BoxPicture, Seen
from grader.paper.extra import require_scanning
from grader.paper.handwriting.recogniser import Recogniser

# Raise this with any change to what is read, so that stored readings are not used again.
RULES = 5
ONE_LINE = 11 * PIXELS_PER_MM


class Reader:
    """`model` is another PP-OCR recogniser. `expects_eastern` is for Arabic and Persian exams."""

    def __init__(self, model: Path | None = None, expects_eastern: bool = False) -> None:
        require_scanning(model or "")
        import cv2

        cv2.setNumThreads(1)  # A box is too small to share out, and a pile has its own workers.
        self._recogniser = Recogniser(model)
        self._expects_eastern = expects_eastern
        self.name = f"{self._recogniser.digest}-{RULES}" + "-eastern" * expects_eastern

    def read_number(self, picture: BoxPicture) -> Seen:
        from grader.paper.handwriting.blots import contents_of
        from grader.paper.handwriting.number import number_in

        contents = contents_of(picture)
        if contents.is_blank:
            return Seen("blank", "", contents.is_spotless)
        return number_in(contents, self._recogniser, self._expects_eastern)

    def read_writing(self, picture: BoxPicture) -> Seen:
        """An equation or an open answer. Whatever is written there goes to a person."""
        from grader.paper.handwriting.blots import contents_of, joined
        from grader.paper.handwriting.views import as_written

        contents = contents_of(picture)
        if contents.is_blank:
            return Seen("blank", "", contents.is_spotless)
        if not contents.own or joined(contents.own).height > ONE_LINE:
            return Seen("other")
        return Seen("other", self._recogniser.read(as_written(contents, contents.own)).plain_text)

    def read_ticks(self, pictures: Sequence[BoxPicture]) -> Seen:
        """One picture for each option. The text is the chosen option's position, from 1."""
        from grader.paper.handwriting.blots import contents_of
        from grader.paper.handwriting.ticks import chosen

        return chosen([contents_of(picture) for picture in pictures])
