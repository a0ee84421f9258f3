"""The real command, on a real port."""

import http.client
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import unquote, urlencode, urlsplit

import pytest

from grader.homework.entries import submitted
from tests.support import COMMAND, read_csv
from tests.web_support import RIGHT, build_homework, form_token, running


def send(url, form=None):
    parts = urlsplit(url)
    with closing(http.client.HTTPConnection(parts.netloc, timeout=60)) as connection:
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        connection.request("POST" if form else "GET", parts.path, form and urlencode(form), headers)
        reply = connection.getresponse()
        return reply, reply.read().decode()


def test_killing_the_server_loses_no_submission_that_it_acknowledged(tmp_path):
    folder = build_homework(tmp_path, "[homework]\nattempts = 100", students=16)
    acknowledged, enough = set(), threading.Event()

    def keep_submitting(student, link):
        try:
            csrf = form_token(send(link)[1])
            for slope in map(str, range(15)):
                if send(link, {"csrf": csrf, "q1.slope": slope})[0].status == 303:
                    acknowledged.add((student, slope))
                if len(acknowledged) >= 40:
                    enough.set()
        except (OSError, http.client.HTTPException):
            return "cut off"
        return "finished"

    with running(folder) as server, ThreadPoolExecutor(16) as pool:
        ends = pool.map(keep_submitting, server.links, server.links.values())
        assert enough.wait(120)
        server.process.kill()
        assert "cut off" in list(ends)
    assert acknowledged <= {(each.student, each.cells[0][1].text) for each in submitted(folder)}
    with running(folder) as again:
        student = min(acknowledged)[0]
        assert urlsplit(again.links[student]).path == urlsplit(server.links[student]).path
        assert "was received" in send(again.links[student])[1]


def test_submissions_at_the_same_moment_cannot_pass_the_limit(tmp_path):
    folder = build_homework(tmp_path, "[homework]\nattempts = 2")
    with running(folder) as server, ThreadPoolExecutor(8) as pool:
        link = server.links["01"]
        csrf = form_token(send(link)[1])
        forms = [RIGHT | {"csrf": csrf, "q1.slope": str(k)} for k in range(8)]
        codes = sorted(reply.status for reply, _ in pool.map(send, [link] * 8, forms))
    assert codes == [303] * 2 + [409] * 6 and len(submitted(folder)) == 2


@pytest.mark.parametrize(
    ("given", "path"),
    [("stats", "stats"), ("été", "%C3%A9t%C3%A9"), ("%d8%aa%d8%b1%d9%85", "%D8%AA%D8%B1%D9%85")],
)
def test_behind_a_proxy_links_and_cookies_use_the_public_address(tmp_path, given, path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    public, folder = f"https://example.edu/{path}", build_homework(tmp_path)
    with running(folder, "--url", f"https://example.edu/{given}/", "--port", str(port)) as server:
        local = f"http://127.0.0.1:{port}/{path}"
        page = send(server.links["01"].replace(public, local))[1]
        cookie = send(server.instructor.replace(public, local))[0].getheader("Set-Cookie")
    first = read_csv(folder / "homework-links.csv")[0]
    assert (first["name"], first["email"]) == ("Student 01", "s01@example.edu")
    assert (
        first["link"].startswith(f"{public}/homework/")
        and f'href="/{unquote(given)}/static/' in page
    )
    assert all(part in cookie for part in ("Secure", "HttpOnly", f"Path=/{path}/instructor"))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send one process a Ctrl-C")
def test_stopping_the_server_leaves_one_whole_database_file(tmp_path):
    folder = build_homework(tmp_path)
    with running(folder) as server:
        assert send(server.links["01"])[0].status == 200
        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait(60) == 0
    assert [path.name for path in folder.glob("*.sqlite*")] == ["homework.sqlite"]


def test_bad_input_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        cases = {
            "--port": ["--port", str(taken.getsockname()[1])],
            "assignment.json": [str(tmp_path), "--port", "0"],
            "https://": ["--url", "example.edu"],
            "path of a site": ["--url", "https://example.edu/a%2Fb"],
        }
        for expected, options in cases.items():
            run = subprocess.run([*COMMAND, "serve", *options], capture_output=True, text=True)
            assert run.returncode == 2 and expected in run.stderr and "Traceback" not in run.stderr
    assert not list(tmp_path.iterdir())
