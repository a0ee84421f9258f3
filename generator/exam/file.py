"""Reading an exam file."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from generator.errors import InputError
from generator.exam.model import Exam
from generator.exam.own_data.issued import following, precedents
from generator.exam.own_data.questions import load_data, warn_of_unread_labels
from generator.exam.own_files import read_logo, read_templates
from generator.exam.syntax import advice, silent_slips
from generator.exam.validation import explain
from generator.files.decoding import Warn, read_text
from templates.text.language import language_codes

TABLE_FIX = "This looks like a table: name the exam file first, and the roster after --roster."


def read_exam(path: Path, warn: Warn, out: Path | None = None) -> Exam:
    """Where sheets have been issued into `out`, own data keeps the labels that they have."""
    return exam_of(tables_of(read_text(path, warn), path, warn), path, warn, out)


def tables_of(text: str, path: Path, warn: Warn) -> dict[str, Any]:
    """The keys of an exam file as they are written. No file that they name is read."""
    text = re.sub(r"\r\n?", "\n", text)
    raw = _parsed(path, text)
    _check_slips(path, text, warn)
    return raw


def exam_of(raw: dict[str, Any], path: Path, warn: Warn, out: Path | None = None) -> Exam:
    """It puts the content of the files that `raw` names in place of their names."""
    tables = raw.get("question")
    if not tables:
        tables_given = [key for key, value in raw.items() if isinstance(value, list)]
        fix = f"Write [[question]], not [[{tables_given[0]}]]." if tables_given else "Add one."
        raise InputError(path, "", "it has no [[question]] table", fix)
    issued = precedents(out)
    language = raw.get("language") if raw.get("language") in language_codes() else "en"
    load_data(tables if isinstance(tables, list) else (), path, str(language), issued, warn)
    if isinstance(raw.get("logo"), str):
        raw["logo"] = read_logo(path.parent / raw["logo"])
    if isinstance(raw.get("templates"), str):
        raw["templates"] = read_templates(path.parent / raw["templates"], warn)
    try:
        exam = Exam.model_validate(raw)
    except ValidationError as error:
        raise InputError(path, *explain(error, Exam, raw)) from None
    if "seed" not in raw and any(question.varies for question in exam.alternatives.values()):
        warn(f"{path} has no seed, so anybody can draw the same sheets. Add seed = a long number.")
    warn_of_unread_labels(exam, warn)
    return following(exam, issued)


def _parsed(path: Path, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        found = re.fullmatch(r"(.*) \(at (.*)\)", str(error))
        cause, place = found.groups() if found else ("it is nested or numbered too far", "")
        is_table = path.suffix.lower() in (".csv", ".xlsx", ".tsv")
        fix = TABLE_FIX if is_table else advice(cause, _line_at(place, text))
        raise InputError(path, place, f"this is not valid TOML ({cause})", fix) from None


def _line_at(place: str, text: str) -> str:
    lines = text.split("\n")
    if number := re.match(r"line (\d+)", place):
        return lines[int(number[1]) - 1]
    return lines[-1] if place else ""  # The parser says "end of document".


def _check_slips(path: Path, text: str, warn: Warn) -> None:
    """Only a path is refused. The rest may be meant, or be on sheets that were issued."""
    for slip in silent_slips(text):
        error = InputError(path, f"line {slip.line}", slip.cause, slip.fix)
        if slip.is_path:
            raise error
        warn(str(error))
