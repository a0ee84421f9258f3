"""The requests that change the exam file. Each names the version that its page has seen."""

from collections.abc import Callable
from itertools import count
from tomllib import TOMLDecodeError
from typing import Any

from flask import abort, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel
from tomlkit.exceptions import TOMLKitError

from generator.errors import InputError
from generator.files.decoding import Warn
from question_bank.core.text import Text
from question_bank.kinds import is_kind
from trendsheet.desk.compose import starting
from trendsheet.desk.compose.checks.places import name_of, place_of
from trendsheet.desk.compose.edits.actions import ACTIONS, Action
from trendsheet.desk.compose.edits.pasting import read_pasted
from trendsheet.desk.compose.edits.setting import set_source
from trendsheet.desk.compose.edits.uploading import keep_upload
from trendsheet.desk.compose.file.document import TABLES, Document, Uneditable
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.storage import History, Stored
from trendsheet.desk.compose.forms.schema import is_question_at, shape_at
from trendsheet.desk.compose.forms.sections import section_name
from trendsheet.desk.compose.forms.shapes import Unsavable
from trendsheet.desk.compose.reading import Table, exam_within, questions_in
from trendsheet.desk.running import exam, workspace
from trendsheet.web.site import body, page, said, words

HISTORY = History()


class Edit(BaseModel):
    version: str = ""
    do: str = "set"
    place: str = ""
    texts: list[str] = []
    section: str = ""  # That the page shows.


def editable(stored: Stored, warn: Warn = lambda warning: None) -> Table:
    """Forms need tables where the manual has tables. For anything else, the reader says why not."""
    raw = stored.tables(warn)
    lists = [raw.get("question", []), *(table.get("pool", []) for table in questions_in(raw))]
    items = (item for each in lists for item in (each if isinstance(each, list) else [None]))
    tables = [*(raw.get(key, {}) for key in TABLES), *items]
    if not all(isinstance(each, dict) for each in tables):
        exam_within(stored.space, raw, warn)
    return raw


def start() -> ResponseReturnValue:
    example, kind = request.form.get("example", ""), request.form.get("kind", "")
    if example in starting.examples():
        document = starting.from_example(example)
    else:
        document = starting.from_kind(kind, words().style.language) if is_kind(kind) else abort(400)
    with exam().lock:
        stored = Stored.of(workspace())
        if not stored.content.strip():  # Otherwise another tab, or a second click, came first.
            stored.with_text(document.text).save()
    return redirect(url_for(".show"), 303)


def add() -> ResponseReturnValue:
    """A new question at the end overwrites nothing, but a second click must not add it twice."""
    form = request.form
    wanted = Edit(version=form.get("version", ""), do="add_question", place=form.get("into", ""))
    wanted.texts = [form.get("kind", "")]
    answer = _changed(wanted, _act)
    if problem := answer.get("problem"):
        return page("desk/compose/refused", problem=problem), 409
    return redirect(url_for(".show", section=answer.get("section"), stale=answer.get("stale")), 303)


def edit() -> ResponseReturnValue:
    wanted = body(Edit)
    if wanted.do not in (*ACTIONS, "undo"):
        abort(400)
    return jsonify(_undo(wanted) if wanted.do == "undo" else _changed(wanted, _act))


def upload() -> ResponseReturnValue:
    form, file = request.form, request.files.get("file") or abort(400)
    wanted = Edit.model_validate({**form.to_dict(), "do": "upload", "texts": []})

    def name_file(document: Document, wanted: Edit) -> None:
        place = place_of(wanted.place)
        if place == ("logo",):
            document.put(place, keep_upload(workspace(), "logo", file))
        elif place[-1:] == ("data",) and shape_at(document.raw, place):
            set_source(document, place[:-1], "data", keep_upload(workspace(), "data", file))
        else:
            abort(400)

    return jsonify(_changed(wanted, name_file))


def read() -> ResponseReturnValue:
    """How pasted cells would be read. It changes nothing."""
    wanted, raw = body(Edit), editable(Stored.of(workspace()))
    place, (text, column, *_) = place_of(wanted.place), (*wanted.texts, "", "")
    if not is_question_at(place) or shape_at(raw, (*place, "data")) is None:
        abort(400)
    pasted = read_pasted(text, column, raw, place, words()("compose.paste.name").striptags())
    html = page("desk/compose/pasted", pasted=pasted, column=column)
    return jsonify(html=html, usable=pasted.error is None)


def convert() -> ResponseReturnValue:
    """The file as it was is kept beside the new one."""
    with exam().lock:
        stored = Stored.of(workspace())
        if stored.version == request.form.get("version"):
            converted = stored.as_utf8()
            paths = (
                stored.space.inside(f"exam-original{f'-{k}' * (k > 1)}.toml") for k in count(1)
            )
            stored.space.write(next(path for path in paths if not path.exists()), stored.content)
            converted.save()
    return redirect(url_for(".show"), 303)


def _act(document: Document, wanted: Edit) -> Place | None:
    return ACTIONS[wanted.do](Action(workspace(), document, place_of(wanted.place), wanted.texts))


def _changed(wanted: Edit, change: Callable[[Document, Edit], Place | None]) -> dict[str, Any]:
    with exam().lock:
        before = Stored.of(workspace())
        if before.version != wanted.version:
            return {"stale": True}
        try:
            editable(before)
            document = Document(before.text)
            place = change(document, wanted)
            after = before.with_text(document.text)
            if after.content != before.content:
                after.save()
                HISTORY.note(before, after, wanted.place * (wanted.do == "set"), wanted.section)
        except Unsavable as error:
            return {"problem": words().html(error.why)}
        except InputError as error:
            return {"problem": said(error)}
        except (Uneditable, TOMLDecodeError, TOMLKitError):
            return {"problem": words().html(Text("compose.fault.layout"))}
    moved = {} if place is None else {"section": section_name(place), "place": name_of(place)}
    return {"version": after.version, **moved}


def _undo(wanted: Edit) -> dict[str, Any]:
    with exam().lock:
        now = Stored.of(workspace())
        last = HISTORY.last(now)
        if last is None or now.version != wanted.version:
            return {"stale": True}
        earlier = Stored(now.space, last.before)
        earlier.save()
        HISTORY.forget_last(now)
    return {"version": earlier.version, "section": last.section}
