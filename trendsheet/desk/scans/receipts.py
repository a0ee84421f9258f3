"""Where a form leads once it has decided something, and the undoing of all that it decided."""

from collections.abc import Sequence
from typing import Any

from flask import abort, flash, redirect, request
from flask.typing import ResponseReturnValue

from generator.errors import InputError
from grader.decisions.decision import Decision
from grader.paper.confirming import SOURCE, SPOT_CHECK
from trendsheet.desk.scans.pile import SCREENS, confirming
from trendsheet.web.site import screen

# What a screen needs to open at the same place again.
PLACES = ("skip", "size", "at")


def back(made: Sequence[Decision] = (), **arguments: Any) -> ResponseReturnValue:
    """To the screen that the form was on."""
    here, numbers = request.form.get("here", ""), [each.number for each in made]
    if here == "student":
        saved = 1 if made else None
        return redirect(screen("student", id=request.form.get("id", ""), saved=saved), 303)
    if here not in (*SCREENS, "spot_check"):
        abort(400)
    place = {name: request.form.get(name, None, int) or None for name in PLACES}
    return redirect(screen(f"scans.{here}", **place | arguments, made=numbers), 303)


def passing_over(made: Sequence[Decision], left: int) -> ResponseReturnValue:
    """On to the next screenful. What was left for later does not fill it again."""
    skip = request.form.get("skip", 0, int)
    return back(made, skip=skip + left or None, was=skip if left else None)


def refused(error: InputError) -> ResponseReturnValue:
    if error.file not in (SOURCE, SPOT_CHECK):  # A file of the folder is at fault.
        raise error
    flash(f"{error.cause}. {error.fix}")
    return back()


def undo() -> ResponseReturnValue:
    try:
        confirming().undo(request.form.getlist("number", int))
    except InputError as error:
        return refused(error)
    return back(undone=1)
