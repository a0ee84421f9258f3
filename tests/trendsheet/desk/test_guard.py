"""Who gets in, and what the desk will touch."""

import io
import re
import socket
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from tests.desk_support import Seat, desk_command
from tests.web_support import DRAWN
from trendsheet.desk import guard
from trendsheet.web.app import create_app


def addresses(app, method):
    """One for every route, so that a new screen cannot be left unguarded."""
    rules = (rule for rule in app.url_map.iter_rules() if method in rule.methods)
    closed = (rule.rule for rule in rules if rule.endpoint not in ("guard.enter", "assets.serve"))
    return [re.sub(r"<[^>]+>", "1", rule.replace("<exam>", "-")) for rule in closed]


def test_no_route_opens_without_the_link(seat):
    stranger = seat.app.test_client()
    assert stranger.get(f"{seat.url}/enter/{'x' * 32}").status_code == 403
    for method in ("GET", "POST"):
        paths = addresses(seat.app, method)
        assert len(paths) > 10
        assert {stranger.open(seat.url + p, method=method).status_code for p in paths} == {403}
    assert str(seat.folder) not in stranger.get(f"{seat.url}/exams/").text


def test_no_route_takes_a_form_without_its_token(seat):
    replies = (seat.client.post(seat.url + path) for path in addresses(seat.app, "POST"))
    assert {reply.status_code for reply in replies} == {403}
    assert list(seat.folder.iterdir()) == []


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "desk.example"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://desk.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_another_host_or_origin_is_refused_even_with_the_cookie(seat, headers):
    name = f"desk{seat.desk.port}"
    cookie = {"Cookie": f"{name}={seat.client.get_cookie(name, '127.0.0.1').value}"}
    client, form = seat.app.test_client(use_cookies=False), {"csrf": seat.csrf, "count": "3"}
    address = seat.address("class/versions")
    assert client.post(address, data=form, headers=cookie | headers).status_code == 403
    assert list(seat.folder.iterdir()) == []
    assert client.post(address, data=form, headers=cookie).status_code == 303


def test_the_link_and_the_cookie_of_one_desk_do_not_open_another(seat):
    other = Seat(seat.folder)
    try:
        cookie = seat.client.get_cookie(f"desk{seat.desk.port}", "127.0.0.1").value
        client = other.app.test_client(use_cookies=False)
        headers = {"Cookie": f"desk{other.desk.port}={cookie}"}
        assert client.get(f"{other.url}/exams/", headers=headers).status_code == 403
        assert client.get(f"{other.url}/enter/{seat.desk.secret}").status_code == 403
    finally:
        other.close()


def test_the_students_site_has_none_of_its_routes(seat):
    own = {rule.rule for rule in seat.app.url_map.iter_rules()}
    shared = own & {rule.rule for rule in create_app().url_map.iter_rules()}
    assert shared == {"/", "/static/<digest>/<name>"}


def test_an_upload_has_a_limit(seat, monkeypatch):
    monkeypatch.setattr(guard, "LARGEST_UPLOAD", 1000)
    reply = seat.post("class/read", files=(io.BytesIO(b"Student 01\n" * 100), "list.csv"))
    assert reply.status_code == 413
    assert "too large" in reply.text


@pytest.mark.parametrize(
    "path",
    [
        "/exams/../class/",
        "/exams/%2e%2e/class/",
        "/exams/linked/class/",
        "print/files/../../private/roster.csv",
        "print/files/sheets/%2e%2e/%2e%2e/%2e%2e/private/roster.csv",
        "print/files/sheets/..%5c..%5c..%5cprivate%5croster.csv",
        "print/files/sheets/linked.csv",
        "class/",
    ],
)
def test_nothing_outside_the_folder_is_read(seat, tmp_path, path):
    outside = tmp_path / "private"
    outside.mkdir()
    (outside / "exam.toml").write_text(DRAWN)
    (outside / "roster.csv").write_text("id,name\n1,Kept Outside\n")
    (seat.folder / "exam" / "sheets").mkdir(parents=True)
    (seat.folder / "linked").symlink_to(outside)
    for link in ("roster.csv", "exam/sheets/linked.csv"):
        (seat.folder / link).symlink_to(outside / "roster.csv")
    assert "Kept Outside" not in seat.get(path).text


def test_nothing_outside_the_folder_is_written(seat, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (seat.folder / "exam").symlink_to(tmp_path / "elsewhere")
    (seat.folder / "exam.toml").write_text(DRAWN)
    (seat.folder / "roster.csv").write_text("id,name\n1,Student 01\n")
    assert "outside the desk" in seat.post("print/").text
    seat.post("/exams/", name="../../beside")
    assert sorted(path.name for path in tmp_path.rglob("*") if seat.folder not in path.parents) == [
        "desk",
        "elsewhere",
    ]


def test_the_command_prints_a_link_that_opens_a_new_folder(tmp_path):
    with desk_command(tmp_path / "امتحان") as (process, link):
        place = urlsplit(link)
        assert place.hostname == "127.0.0.1"
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        with pytest.raises(HTTPError, match="403"):
            browser.open(f"http://{place.netloc}/")
        assert browser.open(link).url.endswith("/exams/-/compose/")
        # Had the desk taken every address of this computer, this one would not be free.
        socket.create_server(("127.0.0.2", place.port)).close()
        process.terminate()
        assert process.wait(30) == 0
    assert (tmp_path / "امتحان").is_dir()
