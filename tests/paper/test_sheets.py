"""Scannable sheets: what is on the paper, and whether the stored places are those of its boxes."""

import os
import shutil
import sys

import cv2
import numpy as np
import pypdfium2
import pytest
import zxingcpp
from pypdf import PdfReader

import trendsheet
from generator import build as builder
from generator.scanning.layouts import read_layouts
from templates.pdf.browser.finding import installed_browsers
from tests.support import need_pango, read_csv, snapshot, write_csv
from tests.templates.printed import pages_of

SCANNABLE = "scannable = true\n"
SMALL = """
seed = 3
[[question]]
kind = "least_squares"
ask = ["slope", "equation", "direction", "trend"]
"""
MIXED = f"""{SMALL}
[[question]]
pool = [{{ kind = "moving_average" }}, {{ kind = "semi_averages" }}]
points = 4
[[question]]
kind = "concepts"
"""
PER_MM = 10


def build(folder, exam, rows=({"id": "01"},), **options):
    need_pango()
    folder.mkdir(exist_ok=True)
    (folder / "exam.toml").write_text(exam, encoding="utf-8")
    if "variants" not in options:
        rows = [{"name": "Student 01", **row} for row in rows]
        options["roster"] = write_csv(folder / "roster.csv", rows)
    return trendsheet.build(folder / "exam.toml", folder / "out", **options)


def own(folder, name, text):
    (folder / "layout").mkdir(exist_ok=True)
    (folder / "layout" / name).write_text(text)
    return 'templates = "layout"\n'


def pictures(file):
    pdf = pypdfium2.PdfDocument(file.read_bytes())
    return [np.array(p.render(PER_MM * 25.4 / 72, grayscale=True).to_numpy()) for p in pdf]


def codes(picture):
    return [each.text for each in zxingcpp.read_barcodes(picture[::2, ::2], zxingcpp.QRCode)]


def variant_of(out, student):
    return next(row["variant"] for row in read_csv(out / "key.csv") if row["student"] == student)


def fields_of(out, student):
    return {row["field"] for row in read_csv(out / "key.csv") if row["student"] == student}


def check_frame(picture, frame):
    """It is white inside, and has a line within half a millimetre of each side."""
    left, top, right, bottom = (round(each * PER_MM) for each in frame)
    assert picture[top + 3 : bottom - 3, left + 3 : right - 3].min() > 240
    around = picture[top - 5 : bottom + 5, left - 5 : right + 5]
    for turns in range(4):
        assert np.rot90(around, turns)[:8, 8:-8].min(axis=0).max() < 128


def check_sheet(out, student):
    variant = variant_of(out, student)
    layout = read_layouts(out)[variant][0]
    detector = cv2.aruco.ArucoDetector(cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50))
    printed = pictures(out / "sheets" / f"{student}.pdf")
    for number, (picture, page) in enumerate(zip(printed, layout.pages, strict=True), 1):
        head, foot = codes(picture)
        assert head == foot and head.endswith(f"{layout.key}{number:02}-{variant}")
        assert {0, 1, 2, 3} <= set(detector.detectMarkers(picture[::3, ::3])[1].ravel())
        # The widest margin that a printer leaves bare is a quarter of an inch.
        assert (picture < 200).sum() == (picture[64:-64, 64:-64] < 200).sum()
        for box in page.boxes:
            for frame in box.frames:
                check_frame(picture, frame)
                assert frame[3] - frame[1] >= (4.8 if box.options else 7.8)
    names = {box.name for page in layout.pages for box in page.boxes}
    assert names - {"student", "name"} == fields_of(out, student)
    return layout


@pytest.mark.parametrize(
    "settings",
    ["", 'language = "ar"\nsecond_language = "en"\npaper = "Letter"\ntwo_sided = true\n'],
)
def test_every_page_has_marks_and_every_answer_a_box_where_it_is_stored(tmp_path, settings):
    done = build(tmp_path, SCANNABLE + settings + MIXED, [{"id": "01"}, {"id": "02"}])
    assert not done.warnings
    assert fields_of(done.folder, "01") != fields_of(done.folder, "02")
    for student in ("01", "02"):
        check_sheet(done.folder, student)
    assert "strike it through" in " ".join(pages_of(done.folder / "sheets/01.pdf")[0].split())
    assert not PdfReader(done.folder / "sheets/01.pdf").get_fields()
    assert not codes(pictures(done.folder / "keys/01.pdf")[0])
    assert codes(pictures(done.folder / "sheets.pdf")[0])


def test_a_browser_prints_them_too(tmp_path, monkeypatch):
    if not installed_browsers():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    (tmp_path / "exam.toml").write_text(f'{SCANNABLE}language = "fa"\n{SMALL}')
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    done = trendsheet.build(tmp_path / "exam.toml", tmp_path / "out", variants=1)
    assert "printed through" in done.warnings[-1]
    check_sheet(done.folder, "A")


def test_a_version_asks_for_the_id_on_every_page_and_may_be_a_form(tmp_path):
    out = build(tmp_path, f"{SCANNABLE}fillable = true\n{MIXED}", variants=1).folder
    first, *later = ([box.name for box in page.boxes] for page in check_sheet(out, "A").pages)
    assert {"name", "student"} <= set(first)
    assert later and all("student" in names and "name" not in names for names in later)
    assert all("Student ID" in page for page in pages_of(out / "sheets/A.pdf"))
    form = PdfReader(out / "sheets/A.pdf").get_fields()
    assert {"student", "q1.slope", "q1.direction"} <= form.keys() and "name" not in form


def test_own_templates_keep_their_boxes_and_a_lost_one_is_named(tmp_path):
    css = '{% include "trendsheet/print.css" %} @page { margin: 5mm 30mm } .box { height: 5mm }'
    settings = SCANNABLE + own(tmp_path, "print.css", css)
    check_sheet(build(tmp_path, settings + SMALL).folder, "01")
    own(tmp_path, "box.html", '<span class="box"></span>')
    said = " ".join(build(tmp_path, settings + SMALL).warnings)
    assert "can find: q1.slope, q1.equation, q1.direction. A person" in said


def test_without_the_key_nothing_is_added(tmp_path):
    out = build(tmp_path, f"scannable = false\n{SMALL}").folder
    assert "scannable" not in (out / "assignment.json").read_text()
    assert not (out / "layouts").exists()
    assert codes(pictures(out / "sheets/01.pdf")[0]) == [variant_of(out, "01")]
    done = build(tmp_path, SCANNABLE + SMALL)
    assert (done.outdated_sheets, done.outdated_keys) == (["01"], [])
    check_sheet(out, "01")


def test_web_pages_say_that_they_have_no_marks(tmp_path):
    done = build(tmp_path, SCANNABLE + SMALL, format="html")
    assert "needs --format pdf" in done.warnings[0]
    assert "scanned" not in (done.folder / "sheets/01.html").read_text(encoding="utf-8")


def test_every_printing_is_kept_through_corrections_late_students_and_retakes(tmp_path):
    out = build(tmp_path, SCANNABLE + SMALL).folder
    first = check_sheet(out, "01")
    corrected = f'{SCANNABLE}instructions = "No phones.\\nNo notes."\n{SMALL}'
    build(tmp_path, corrected)
    assert check_sheet(out, "01").pages != first.pages
    build(tmp_path, corrected, [{"id": "10", "former id": "01"}, {"id": "02", "former id": ""}])
    check_sheet(out, "10")
    build(tmp_path, corrected, [{"id": "10", "retake": "1"}, {"id": "02", "retake": ""}])
    assert check_sheet(out, "10").variant != first.variant
    check_sheet(out, "02")
    *_, oldest = kept = read_layouts(out)[first.variant]
    assert oldest == first and len({each.key for each in kept}) == 3
    check_frame(pictures(oldest.file)[oldest.first], oldest.pages[0].boxes[0].frames[0])
    before = snapshot(out)
    build(tmp_path, corrected, [{"id": "10"}, {"id": "02"}])
    assert snapshot(out) == before


def test_places_outlast_an_interrupted_build_and_come_back_if_deleted(tmp_path, monkeypatch):
    def interrupt(moves):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(builder, "move_all", interrupt)
        build(tmp_path, SCANNABLE + SMALL)
    stages = []
    out = build(tmp_path, SCANNABLE + SMALL, progress=lambda stage, *_: stages.append(stage)).folder
    assert "Printing" not in stages
    first = check_sheet(out, "01")
    shutil.rmtree(out / "layouts")
    build(tmp_path, SCANNABLE + SMALL)
    assert check_sheet(out, "01") == first
