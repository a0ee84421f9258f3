"""The five steps of an exam, as the head of each page lists them."""

from typing import NamedTuple

from flask import g, url_for

from generator.errors import InputError
from trendsheet.desk.notes import Notes
from trendsheet.desk.running import workspace
from trendsheet.desk.workspace import Workspace

ENDPOINTS = {
    "compose": "compose.show",
    "class": "classes.show",
    "print": "printing.show",
    "mark": "marking.show",
    "hand_back": "handing_back.show",
}


class Step(NamedTuple):
    name: str
    address: str
    is_done: bool


def steps() -> list[Step]:
    if "exam_name" not in g:
        return []
    done = steps_done(workspace())
    return [Step(name, url_for(endpoint), name in done) for name, endpoint in ENDPOINTS.items()]


def steps_done(space: Workspace) -> list[str]:
    try:
        done = {
            "compose": space.exam_file.is_file() or space.is_built,
            "class": space.roster.is_file() or Notes.of(space).versions or space.is_built,
            "print": space.is_built,
            "mark": (space.results / "marks.csv").is_file(),
        }
    except InputError:  # The page that says why has the steps at its head too.
        return []
    return [name for name in done if done[name]]
