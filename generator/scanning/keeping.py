"""Adding the sheets that a build has just printed to the folder's layouts."""

from collections.abc import Sequence
from pathlib import Path

from generator.files.decoding import Warn
from generator.scanning.layouts import FOLDER, PrintedSheet, described, next_place, read_layouts

MOST_NAMED = 5


def note_of(draft: Path) -> Path:
    """Where a sheet's boxes are noted. It is written before the draft, and resumed with it."""
    return draft.with_suffix(".boxes")


def kept_layouts(out: Path, drafts: Sequence[Path], warn: Warn) -> dict[Path, Path]:
    """The moves. They go before those of the sheets, so that no sheet is ever there without."""
    from templates.pdf.joining import joined

    sheets = {d: PrintedSheet.model_validate_json(note_of(d).read_bytes()) for d in drafts}
    if lost := list(dict.fromkeys(name for sheet in sheets.values() for name in sheet.lost)):
        names = ", ".join([*lost[:MOST_NAMED], *(["…"] if lost[MOST_NAMED:] else [])])
        warn(
            f"These answers have no box that a scan can find: {names}. A person will have to read "
            "them from the whole page. In your own templates, keep each box's <input>."
        )
    newest = {variant: layouts[0].key for variant, layouts in read_layouts(out).items()}
    new = {draft: each for draft, each in sheets.items() if newest.get(each.variant) != each.key}
    if not new:
        return {}
    place, draft = next_place(out), drafts[0].with_name(FOLDER)
    draft.with_suffix(".pdf").write_bytes(joined(list(new), None, "", False, ()))
    draft.with_suffix(".json").write_bytes(described(list(new.values())))
    return {draft.with_suffix(end): place.with_suffix(end) for end in (".pdf", ".json")}
