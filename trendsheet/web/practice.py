"""The practice site. It stores nothing: a student's work comes with each request."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from flask import Blueprint, abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from grader.practice import progress
from grader.practice.exercises import LARGEST_NUMBER, exam_of, fresh_number
from grader.practice.own_chart import OwnChart
from grader.practice.skills import Skill, skill_named, skills
from grader.practice.tutor import LONGEST_TEXT, Notebook, Tutor
from grader.practice.worksheet import Worksheet
from question_bank.core.text import Text
from templates.documents import Script
from templates.text.language import language_codes
from templates.text.style import Style
from templates.text.words import Words
from trendsheet.web.printable import printable
from trendsheet.web.site import address, body, page, site, words

EXERCISE = f"/practice/<name>/<int(max={LARGEST_NUMBER}):number>"
# Drawing and laying out a page is this much more work than checking a cell.
PAGE_COST = 10
routes = Blueprint("practice", __name__, url_prefix="/<language>")


class Move(BaseModel):
    notebook: Notebook = {}
    action: Literal["look", "enter", "hint", "solve"]
    task: str = ""
    text: Annotated[str, Field(max_length=LONGEST_TEXT)] = ""


class Typing(BaseModel):
    answers: dict[str, str]


class History(BaseModel):
    results: Annotated[list[progress.Result], Field(max_length=1000)]


@routes.url_value_preprocessor
def _take_language(endpoint: str | None, values: dict[str, Any] | None) -> None:
    code = (values or {}).pop("language", "")
    if code not in language_codes():
        abort(404)
    g.words = Words(Style.of(code))


@routes.url_defaults
def _keep_language(endpoint: str, values: dict[str, Any]) -> None:
    values.setdefault("language", words().style.language)


@routes.before_request
def _take_turn() -> None:
    limits = site().limits
    # First, so that one runaway page uses up nothing of its classmates' allowance.
    if browser := request.headers.get("X-Browser"):
        limits.browser.spend(f"{address()} {browser[:40]}")
    is_page = request.method != "POST"
    limits.address.spend(address(), PAGE_COST if is_page else 1)
    turn = limits.drawing_turn if is_page else limits.checking_turn
    turn.acquire()
    g.turn = turn


@routes.teardown_request
def _end_turn(error: BaseException | None) -> None:
    if turn := g.pop("turn", None):
        turn.release()


@routes.get("/")
def home() -> str:
    return page("home", **_overview([]))


@routes.post("/progress")
def overview() -> ResponseReturnValue:
    values = _overview(body(History).results)
    return {"next": page("parts/next", **values), "skills": page("parts/skills", **values)}


@routes.get("/practice/<name>")
def fresh(name: str) -> ResponseReturnValue:
    return redirect(url_for(".exercise", name=_skill(name).name, number=fresh_number()))


@routes.get(EXERCISE)
def exercise(name: str, number: int) -> str:
    tutor = _tutor(name, number)
    sheet, chart = Worksheet(tutor), _chart(tutor, {})
    return page("exercise", skill=_skill(name), number=number, sheet=sheet, **chart)


@routes.post(EXERCISE)
def move(name: str, number: int) -> ResponseReturnValue:
    tutor, made = _tutor(name, number), body(Move)
    notebook = {task: note for task, note in made.notebook.items() if task in tutor.tasks}
    if made.action != "look" and made.task not in tutor.tasks:
        abort(400)
    if made.action in ("hint", "solve"):
        tutor.hint(notebook, tutor.tasks[made.task], every=made.action == "solve")
    if made.action == "enter":
        feedback = tutor.enter(notebook, tutor.tasks[made.task], made.text)
    else:
        feedback = tutor.judge(notebook)
    summary, sheet = tutor.summary(notebook, feedback), Worksheet(tutor)
    return {
        "notebook": {
            task: note.model_dump(exclude_defaults=True) for task, note in notebook.items()
        },
        "feedback": {task: sheet.remark(task, each) for task, each in feedback.items()},
        "hints": sheet.hints_given(notebook),
        "done": summary.done,
        "count": words()("practice.count", done=summary.done, total=summary.total),
        "summary": page("parts/summary", summary=summary) if summary.done == summary.total else "",
        "result": progress.Result.of(_skill(name), summary).model_dump(),
    }


@routes.post(f"{EXERCISE}/chart")
def chart(name: str, number: int) -> ResponseReturnValue:
    drawn = _chart(_tutor(name, number), body(Typing).answers)
    return {"chart": page("parts/chart", **drawn)} if drawn["chart"] else abort(404)


@routes.get(f"{EXERCISE}/print")
def sheet(name: str, number: int) -> ResponseReturnValue:
    skill, tutor = _skill(name), _tutor(name, number)
    masthead = replace(
        exam_of(skill, words().style.language).masthead,
        title=words().shown(skill.title),
        course=words().shown(Text("practice.sheet")),
        fillable=False,
    )
    script = Script("", "", str(number), [tutor.exercise])
    back = url_for(".exercise", name=name, number=number)
    return printable(("sheet", "key"), masthead, script, back)


def _chart(tutor: Tutor, answers: dict[str, str]) -> dict[str, Any]:
    own = OwnChart(tutor)
    return {"chart": own.plot(answers), "sources": own.sources}


def _overview(history: list[progress.Result]) -> dict[str, Any]:
    offered = site().library.offered()
    return {
        "standings": {skill: progress.standing(history, skill) for skill in skills().values()},
        "offered": offered,
        "suggestion": progress.suggest(history, offered),
        "good_score": progress.GOOD_SCORE,
    }


def _skill(name: str) -> Skill:
    return skill_named(name) or abort(404)


def _tutor(name: str, number: int) -> Tutor:
    tutor = site().library.tutor(_skill(name), number, words().style.language)
    return tutor or abort(403, "paused")
