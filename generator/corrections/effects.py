"""Which documents a correction reaches, found by comparing what they show before and after."""

from collections.abc import Sequence
from functools import partial

from generator.assignment import Assignment, Record
from generator.exam.model import Exam
from generator.workers import Workers
from templates import documents
from templates.documents import Masthead, Script
from templates.environment import TemplateFault

TEMPLATES = ("sheet", "key", "grid")
BATCH = 20
# Each document as its template and its variant code.
Affected = set[tuple[str, str]]


def affected(old: Assignment, new: Assignment, workers: Workers) -> Affected:
    """Both have the same students, in the same order."""
    if old.exam == new.exam:
        return set()
    sheets = ([sheet for record in each.students for sheet in record.sheets] for each in (old, new))
    pairs = list(zip(*sheets, strict=True))
    first = {template for template, _ in _differing(old.exam, new.exam, TEMPLATES, pairs[:1])}
    # A deadline or a credit is the same for all, so one student shows that it is not printed.
    is_alike = (old.exam.masthead, old.exam.question) == (new.exam.masthead, new.exam.question)
    if is_alike and not first:
        return set()
    # Keys are slow to compare and are not handed out, so one that has changed stands for all.
    everywhere = first - {"sheet"}
    compare = partial(_differing, old.exam, new.exam, sorted({*TEMPLATES} - everywhere))
    found = set(workers.map("Comparing", compare, pairs, BATCH))
    return found | {(template, sheet.variant) for template in everywhere for _, sheet in pairs}


def _differing(
    old: Exam, new: Exam, templates: Sequence[str], pairs: Sequence[tuple[Record, Record]]
) -> list[tuple[str, str]]:
    found = []
    for before, after in pairs:
        was, now = before.script(old), after.script(new)
        for template in templates:
            shown = _shown(template, old.masthead, was)
            if shown is None or shown != _shown(template, new.masthead, now):
                found.append((template, after.variant))
    return found


def _shown(template: str, masthead: Masthead, script: Script) -> str | None:
    """None if an own template is at fault. That is reported when it is printed."""
    try:
        css = documents.styles_of(template, masthead)
        return documents.page(masthead, documents.body(template, masthead, [script]), css)
    except TemplateFault:
        return None
