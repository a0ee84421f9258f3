"""The sheet of a student whose questions an LMS drew, each from a variant of its own."""

from collections.abc import Mapping

from generator.assignment import Record


def drawn_sheet(own: Record, drawn: Mapping[str, Record]) -> Record:
    """`drawn` is by question. `own` gives the student's details, and any other question."""
    sources = {question: drawn.get(question, own) for question in own.issued}
    codes = [record.variant for record in sources.values()]
    # Sheets are told apart by their ids, and a second attempt has another sheet.
    code = "+".join(codes) if len(set(codes)) > 1 else codes[0]
    issued = {question: record.issued[question] for question, record in sources.items()}
    return own.model_copy(update={"id": code, "variant": code, "issued": issued})
