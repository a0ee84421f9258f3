"""The pictures that the rows of review name, in the results folder."""

import os
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from generator.workers import Workers
from grader.grade import ClassResult
from grader.paper.pile import store
from grader.paper.pile.model import Box, Page
from grader.paper.written import PICTURES, picture_name

BATCH = 40
OURS = re.compile(r"[0-9a-f]{20}-\d+.*\.jpg")
Shown = tuple[Page, Box | None]


def write_pictures(assignment: Path, results: Path, result: ClassResult, workers: Workers) -> None:
    """A name stands for one box of one scan, so a picture that is there is never made again."""
    wanted = {item.picture for item in result.review if item.picture}
    there = {f"{PICTURES}/{path.name}" for path in (results / PICTURES).glob("*.jpg")}
    for stale in (results / name for name in there - wanted):
        if OURS.fullmatch(stale.name):
            stale.unlink()
    if new := wanted - there:
        every = ((page, box) for page in result.pile.pages for box in (None, *page.boxes))
        due = {name: each for each in every if (name := picture_name(*each)) in new}
        (results / PICTURES).mkdir(exist_ok=True)
        workers.map("Pictures", partial(_write, assignment, results), list(due.values()), BATCH)


def _write(assignment: Path, results: Path, shown: Sequence[Shown]) -> list[None]:
    for page, box in shown:
        path = results / picture_name(page, box)
        if box and box.frames:
            store.write(path, store.box_picture(assignment, page, box))
            continue
        try:
            os.link(assignment / page.picture, path)  # A class's pages are hundreds of megabytes.
        except OSError:
            store.write(path, store.page_picture(assignment, page))
    return []
