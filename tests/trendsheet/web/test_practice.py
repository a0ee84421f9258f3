import re
from contextlib import closing
from html.parser import HTMLParser

import pytest
from werkzeug.exceptions import TooManyRequests

from grader.homework.course import Course
from grader.practice.exercises import draw
from grader.practice.library import Library
from grader.practice.skills import skill_named, skills
from templates.text.language import language_codes
from tests.web_support import DRAWN, build_homework
from trendsheet.web.app import create_app
from trendsheet.web.limits import Allowance

EXERCISE = "/en/practice/least_squares.odd/7"


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


class Tags(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))

    def values(self, *names):
        return [each[name] for _, each in self.found for name in names if name in each]


def data_table(page):
    return re.search(r'<table class="data.*?</table>', page, re.DOTALL)[0]


@pytest.mark.parametrize("code", language_codes())
def test_every_skill_has_a_page_with_named_boxes_and_a_printable_key(client, code):
    home = client.get(f"/{code}/").text
    for name in skills():
        assert f'href="/{code}/practice/{name}"' in home
        tags = Tags(client.get(f"/{code}/practice/{name}/1").text)
        ids = tags.values("id")
        assert len(ids) == len(set(ids)) and set(tags.values("aria-describedby")) <= set(ids)
        boxes = [each for tag, each in tags.found if "aria-describedby" in each]
        assert boxes and all(box["aria-label"] for box in boxes), name
        assert all(link[0] in "/#" for link in tags.values("href", "src"))
    for name in ("least_squares", "concepts", "freehand"):
        paper = client.get(f"/{code}/practice/{name}/1/print").text
        assert '<article class="sheet">' in paper and '<article class="key">' in paper


def test_a_link_brings_back_its_exercise_and_another_is_different(client):
    again = create_app().test_client().get(EXERCISE).text
    assert data_table(again) == data_table(client.get(EXERCISE).text)
    assert data_table(again) != data_table(client.get(f"{EXERCISE}8").text)
    fresh = {client.get("/en/practice/least_squares").location for _ in range(3)}
    assert len(fresh) > 1 and all(link.startswith(EXERCISE[:-1]) for link in fresh)


def test_the_front_page_follows_the_browsers_language(client):
    for code in language_codes():
        wanted = {"Accept-Language": f"de, {code}-XX;q=0.8"}
        assert client.get("/", headers=wanted).location == f"/{code}/"
    assert client.get("/", headers={"Accept-Language": "de"}).location == "/en/"


@pytest.mark.parametrize(
    "path",
    ["/xx/", "/en/practice/nothing", f"{EXERCISE}{'9' * 5000}", "/homework/1", "/instructor/"],
    ids=lambda path: path[:20],
)
def test_a_page_that_does_not_exist_says_so(client, path):
    reply = client.get(path)
    assert reply.status_code == 404 and "no such page" in reply.text


@pytest.mark.parametrize(
    "body",
    [[], {"action": "enter", "task": "nothing"}, {"action": "look", "notebook": {"slope": 1}}],
)
def test_a_malformed_move_is_refused(client, body):
    assert client.post(EXERCISE, json=body).status_code == 400


def test_what_a_browser_sends_back_stays_text(client):
    notebook = {"slope": {"text": "<b id=x>", "hints": 99, "mistakes": ["<b id=x>"]}}
    reply = client.post(EXERCISE, json={"action": "look", "notebook": notebook}).json
    assert reply["feedback"]["slope"]["verdict"] == "unreadable"
    assert "<b id=x>" not in str([reply["feedback"], reply["hints"], reply["summary"]])
    result = {"skill": "least_squares.odd", "finished": True, "score": 5, "mistakes": ["<b id=x>"]}
    reply = client.post("/en/progress", json={"results": [result, result | {"skill": "<b id=x>"}]})
    assert reply.status_code == 200 and "id=x" not in reply.text


def test_a_student_cannot_give_the_site_data(client):
    given = client.get(f"{EXERCISE}?data=1,2,3&n=3&student=01&seed=5").text
    assert data_table(given) == data_table(client.get(EXERCISE).text)


def test_the_exams_seed_draws_no_students_variant(tmp_path):
    with closing((course := Course(build_homework(tmp_path, "", DRAWN, 20, seed=7))).store):
        practice = draw(skill_named("least_squares"), 7, "en")
        assert practice.issued.series["y"] not in course.sheets.given_data


def test_data_that_a_homework_happens_to_hold_is_not_handed_out(tmp_path):
    skill = skill_named("parabola")
    series = draw(skill, 7, "en").issued.series
    own = (
        f'[[question]]\nkind = "parabola"\ncoefficients = {list(map(int, series["coefficients"]))}'
    )
    with closing((course := Course(build_homework(tmp_path, "", own))).store):
        assert Library(course).tutor(skill, 7, "en").exercise.issued.series != series


@pytest.mark.parametrize("kind", ["concepts", "derivation"])
def test_a_kind_with_fixed_answers_is_paused_until_the_homework_is_over(tmp_path, kind):
    folder = build_homework(tmp_path, "", f'[[question]]\nkind = "{kind}"')
    with closing((course := Course(folder)).store):
        client, page = create_app(course).test_client(), f"/en/practice/{kind}/1"
        replies = [client.get(page), client.get(f"{page}/print"), client.post(page, json={})]
        assert [reply.status_code for reply in replies] == [403] * 3
        assert client.get(EXERCISE).status_code == 200
        course.release("solutions", "shown")
        assert client.get(page).status_code == 200


def test_one_runaway_browser_does_not_stop_its_class():
    client = create_app().test_client()

    def check(browser):
        return client.post(EXERCISE, json={}, headers={"X-Browser": browser}).status_code

    assert 429 in {check("runaway") for _ in range(600)}
    assert 429 not in {check(f"student {number}") for number in range(300)}


def test_an_allowance_comes_back_with_time():
    now = [0]
    allowance = Allowance(burst=2, per_second=1, clock=lambda: now[0])
    allowance.spend("a", 2)
    with pytest.raises(TooManyRequests):
        allowance.spend("a")
    now[0] = 100
    allowance.spend("a", 2)
    with pytest.raises(TooManyRequests):
        allowance.spend("a")
