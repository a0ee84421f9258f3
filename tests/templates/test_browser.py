"""PDFs through a real Chromium, where WeasyPrint cannot be loaded."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import pdfplumber
import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter

import trendsheet
from templates.pdf.browser import finding, process
from tests.support import COMMAND, key_answers, need_pango, read_csv, write_roster
from tests.templates.printed import pages_of

EXAM = """
seed = 5
fillable = true
two_sided = true
logo = "logo.png"
[[question]]
kind = "least_squares"
ask = ["slope", "direction", "trend", "forecast"]
forecast = [1, 2]
[[question]]
kind = "freehand"
"""
on_posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in is a shell script")


@pytest.fixture
def chromium():
    if not (found := finding.installed_browsers()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    return found[0]


@contextmanager
def without_weasyprint():
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "weasyprint", None)
        yield


def build(folder, out, students, exam=EXAM):
    Image.new("RGB", (40, 20), "navy").save(folder / "logo.png")
    (folder / "exam.toml").write_text(exam, encoding="utf-8")
    roster = write_roster(folder / "roster.csv", students)
    return trendsheet.build(folder / "exam.toml", folder / out, roster=roster)


def script(path, text):
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return str(path)


def digits_by_size(file):
    with pdfplumber.open(file) as pdf:
        glyphs = [each for page in pdf.pages for each in page.chars if each["text"].isdecimal()]
        return Counter((each["text"], round(each["size"], 1)) for each in glyphs)


def widgets(file):
    found = [each.get_object() for page in PdfReader(file).pages for each in page["/Annots"]]
    return [(each.get("/TU") or each["/Parent"]["/TU"], list(each["/Rect"])) for each in found]


def pictures(file):
    return [page.render(scale=1).to_pil().tobytes() for page in pypdfium2.PdfDocument(file)]


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_pages_and_boxes_are_those_of_weasyprint(tmp_path, chromium, language):
    need_pango()
    exam = f'language = "{language}"{EXAM}'
    usual = build(tmp_path, "usual", ["01"], exam).folder
    with without_weasyprint():
        built = build(tmp_path, "out", ["01"], exam)
    (warning,) = built.warnings
    assert f"printed through {chromium}" in warning
    for name in "sheets/01.pdf", "keys/01.pdf", "marking-grid.pdf":
        assert digits_by_size(built.folder / name) == digits_by_size(usual / name)
        assert list(PdfReader(built.folder / name).pages[0].mediabox) == pytest.approx(
            [0, 0, 595.276, 841.89]
        )
    ours, theirs = (widgets(folder / "sheets/01.pdf") for folder in (built.folder, usual))
    assert [name for name, _ in ours] == [name for name, _ in theirs]
    for (name, box), (_, other) in zip(ours, theirs, strict=True):
        # A tick's place follows the words before it, and Persian lines are a little closer.
        assert box[::2] == pytest.approx(other[::2], abs=20 if name == "q1.direction" else 2), name
        assert box[1] == pytest.approx(other[1], abs=30 if language == "fa" else 4), name
        assert box[3] - box[1] == pytest.approx(other[3] - other[1], abs=0.5), name


def test_a_filled_form_is_marked_and_holds_nothing_of_the_key(tmp_path, chromium):
    with without_weasyprint():
        out = build(tmp_path, "out", ["01", "02"]).folder
    answers = key_answers(out)["02"]
    pages = pages_of(out / "sheets/02.pdf")
    assert answers["q1.slope"] not in "".join(pages)
    assert re.search(r"\n02 · Variant \w{6} Page 2 of 2$", pages[1])
    assert set(PdfReader(out / "sheets/02.pdf").metadata) == {"/Title", "/Producer"}
    form = PdfWriter(clone_from=out / "sheets/02.pdf")
    form.update_page_form_field_values(None, {"q1.slope": answers["q1.slope"]})
    form.write(tmp_path / "returned.pdf")
    trendsheet.grade(out, tmp_path / "returned.pdf")
    details = read_csv(out / "results" / "details.csv")
    right = [(row["student"], row["field"]) for row in details if row["verdict"] == "correct"]
    assert right == [("02", "q1.slope")]


def test_a_folder_is_continued_by_either_route(tmp_path, chromium):
    need_pango()
    exam = EXAM.replace("fillable = true", "")
    out = build(tmp_path, "out", ["01"], exam).folder
    first = (out / "sheets/01.pdf").read_bytes()
    with without_weasyprint():
        build(tmp_path, "out", ["01", "02", "03"], exam)
        assert build(tmp_path, "out", ["01", "02", "03"], exam).warnings == []
    build(tmp_path, "out", ["01", "02", "03", "04"], exam)
    assert (out / "sheets/01.pdf").read_bytes() == first
    own = [page for k in "1234" for page in pictures(out / f"sheets/0{k}.pdf")]
    assert pictures(out / "sheets.pdf") == own
    grid = "".join(pages_of(out / "marking-grid.pdf"))
    assert re.findall(r"Student (\d\d)", grid) == ["01", "02", "03", "04"]


def test_an_own_template_has_its_running_head_but_no_file_script_or_network(tmp_path, chromium):
    (tmp_path / "layout").mkdir()
    (tmp_path / "private.txt").write_text("PRIVATE")
    Image.new("RGB", (9, 9)).save(tmp_path / "private.png")
    with socket.create_server(("127.0.0.1", 0)) as server:
        address, folder = f"http://127.0.0.1:{server.getsockname()[1]}/", tmp_path.as_uri()
        (tmp_path / "layout" / "sheet.html").write_text(
            f"""<div class="head">"{{{{ scripts[0].name }}}}" \\ head</div><p>Body</p>
            <img src="{folder}/private.png" alt=""><iframe src="{folder}/private.txt"></iframe>
            <img src="{address}" alt="" onerror="document.body.append('RAN')">
            <meta http-equiv="refresh" content="0; url={address}">
            <script>document.body.append("RAN")</script>"""
        )
        (tmp_path / "layout" / "print.css").write_text(
            f"""@import "{address}"; @page {{ @top-center {{ content: element(head) }} }}
            .head {{ position: running(head) }} p {{ string-set: x content() }}"""
        )
        with without_weasyprint():
            built = build(tmp_path, "out", ["01"], f'templates = "layout"{EXAM}')
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert pages_of(built.folder / "sheets/01.pdf") == ['"Student 01" \\ head\nBody']
    assert not PdfReader(built.folder / "sheets/01.pdf").pages[0].images
    assert "ignores string-set" in built.warnings[-1]


@on_posix
@pytest.mark.parametrize(
    ("behaviour", "told"),
    [
        ("echo Not allowed here. >&2", "stopped, saying: Not allowed here"),
        ("sleep 60", "no answer"),
    ],
)
def test_a_browser_that_fails_is_explained(tmp_path, monkeypatch, behaviour, told):
    monkeypatch.setenv("TRENDSHEET_BROWSER", script(tmp_path / "browser", behaviour))
    monkeypatch.setattr(process, "PATIENCE", 120 if "echo" in behaviour else 0.2)
    with without_weasyprint(), pytest.raises(trendsheet.InputError, match=told) as caught:
        build(tmp_path, "out", ["01"])
    assert "Chrome, Edge or Chromium" in caught.value.fix and "pip install" in caught.value.fix
    assert not (tmp_path / "out").exists()


@on_posix
def test_the_next_browser_is_tried(tmp_path, monkeypatch, chromium):
    script(tmp_path / "google-chrome", "exit 1")
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    with without_weasyprint():
        assert str(chromium) in build(tmp_path, "out", ["01"]).warnings[0]


def test_edge_is_found_where_windows_keeps_it(tmp_path, monkeypatch):
    edge = tmp_path / "Microsoft" / "Edge" / "Application" / "msedge.exe"
    edge.parent.mkdir(parents=True)
    edge.touch()
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    assert edge in finding._usual_places("win32")


def browsers_of(folder):
    """The processes that have their profile in it."""
    listed = subprocess.check_output(["ps", "-eww", "-o", "args"], text=True, errors="replace")
    return [line for line in listed.splitlines() if f"--user-data-dir={folder}" in line]


@pytest.mark.skipif(not shutil.which("ps"), reason="it needs ps")
def test_a_killed_build_leaves_no_browser(tmp_path, chromium):
    folder = tmp_path
    (folder / "weasyprint.py").write_text("raise OSError('cannot load library pango')")
    (folder / "exam.toml").write_text('seed = 1\n[[question]]\nkind = "least_squares"')
    command = [*COMMAND, "build", "exam.toml", "--variants", "200", "--out", "out", "--jobs", "2"]
    paths = os.pathsep.join([str(folder), str(Path(__file__).parents[2])])
    settings = {**os.environ, "PYTHONPATH": paths, "TEMP": str(folder), "TMPDIR": ""}
    with subprocess.Popen(command, cwd=folder, env=settings) as running:
        while not (list(folder.glob("out/.drafts/*.pdf")) and browsers_of(folder)):
            assert running.poll() is None
            time.sleep(0.1)
        running.kill()
    for _ in range(600):
        if not browsers_of(folder):
            break
        time.sleep(0.1)
    assert browsers_of(folder) == []
