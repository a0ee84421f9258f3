"""Small piles from printed sheets, through `grade`, with the reader and real pictures."""

import io
import shutil
import zipfile

import pytest
from pypdf import PdfWriter

import trendsheet
from grader.paper.confirming import Confirming
from grader.paper.extra import can_scan
from grader.paper.scans import MODEL_SETTING
from tests.paper.piles import FIELDS, RIGHT, SLIP, PaperRoom
from tests.support import need_pango

if not can_scan():
    pytest.skip("needs trendsheet[scan]", allow_module_level=True)

import numpy as np

from examples.paper import capture_devices as devices
from examples.paper.hand import PenHand
from examples.paper.sitting import Answer, written_sheet
from grader.paper.pile.examining import Examiner

NAMES = {name.split(".")[1]: name for page in FIELDS for name in page}
# Each is worth 3 of 4. The struck answer is the right one.
SCRIPTS = {"00417": SLIP, "00418": {"forecast": Answer("", struck="26.12")}}


def answers(written):
    own = {NAMES[name]: each for name, each in (RIGHT | written).items()}
    return {name: Answer(each) if isinstance(each, str) else each for name, each in own.items()}


def pages(room, student, rng):
    sheet = room.out / "sheets" / f"{student}.pdf"
    written = written_sheet(sheet, answers(SCRIPTS[student]), PenHand().write, rng)
    return [page.picture for page in written]


def confirm_truthfully(room):
    while boxes := (confirming := Confirming.read(room.out)).waiting():
        truth = {b.key: answers(SCRIPTS[b.student])[b.field].text for b in boxes}
        confirming.confirm(truth)


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    need_pango()
    settings, rng = "scannable = true\nfillable = true", np.random.default_rng(15)
    room = PaperRoom(tmp_path_factory.mktemp("scans"), settings, ids=list(SCRIPTS), format="pdf")
    with zipfile.ZipFile(room.folder / "pile.zip", "w") as archive:
        scans = [devices.scan(page, rng) for page in pages(room, "00417", rng)]
        archive.writestr("scanner.pdf", devices.in_one_file(scans))
        for number, page in enumerate(pages(room, "00418", rng)):
            archive.writestr(f"phone/{number}.jpg", devices.saved(devices.photo(page, rng)))
        archive.writestr("phone/broken.heic", b"not a picture")
    room.grade(room.folder / "pile.zip")
    return room


def test_a_zip_of_scans_and_photos_comes_to_the_true_marks_and_is_read_once(marked, monkeypatch):
    assert set(marked.graded.pages) == {"placed", "refused"}
    assert marked.exported() == {}
    waiting = {(box.student, box.field): box for box in marked.confirming().waiting()}
    assert waiting["00417", "q1.slope"].reading == "2.91"
    assert {("00417", "q1.forecast.2"), ("00418", "q1.forecast.2")} <= waiting.keys()
    assert marked.graded.boxes["accepted"] >= 4
    confirm_truthfully(marked)
    monkeypatch.delattr(Examiner, "by_code")
    marked.grade(shutil.copy(marked.folder / "pile.zip", marked.folder / "renamed.zip"))
    assert marked.exported() == {"00417": "3", "00418": "3"}


def test_a_pdf_is_a_form_unless_it_is_damaged_or_only_a_scanner_has_signed_it(marked, tmp_path):
    folder, rng = shutil.copytree(marked.out, tmp_path / "exam"), np.random.default_rng(17)
    (folder / "overrides.json").unlink(missing_ok=True)
    form = PdfWriter(clone_from=folder / "sheets" / "00418.pdf")
    form.update_page_form_field_values(form.pages[0], {"q1.slope": "2.71"})
    form.write(tmp_path / "form.pdf")
    scans = [devices.scan(page, rng) for page in pages(marked, "00417", rng)]
    signed = PdfWriter(clone_from=io.BytesIO(devices.in_one_file(scans)))
    signed.add_annotation(0, {"/Subtype": "/Widget", "/FT": "/Sig", "/Rect": [0, 0, 0, 0]})
    signed.write(tmp_path / "signed.pdf")
    (tmp_path / "cut.pdf").write_bytes((tmp_path / "signed.pdf").read_bytes()[:900])
    graded = trendsheet.grade(folder, sorted(tmp_path.glob("*.pdf")), out=tmp_path / "results")
    assert graded.pages == {"placed": len(scans), "refused": 1}
    assert (graded.students[1].total, graded.students[1].status) == (1, "marked")


def test_the_setting_names_the_recogniser(marked, monkeypatch):
    monkeypatch.setenv(MODEL_SETTING, str(marked.file("other.onnx", b"no model")))
    with pytest.raises(trendsheet.InputError, match=r"other\.onnx"):
        trendsheet.grade(marked.out, marked.folder / "pile.zip")


def test_a_sheet_with_no_marks_is_placed_by_hand_and_then_read(tmp_path):
    need_pango()
    rng = np.random.default_rng(16)
    room = PaperRoom(tmp_path, "fillable = true", ids=["00417"], format="pdf")
    scans = [devices.scan(page, rng) for page in pages(room, "00417", rng)]
    room.grade(scan := room.file("old.tiff", devices.in_one_file(scans, "tiff")))
    assert room.graded.pages == {"unplaceable": len(scans)}
    for page in room.confirming().pile.pages:
        room.confirming().place(page.id, "00417", page.number_in_file)
    assert room.confirming().needs_run
    room.grade(scan)
    assert not room.confirming().needs_run
    assert room.graded.boxes["accepted"] >= 1
    confirm_truthfully(room)
    room.grade(scan)
    assert room.exported() == {"00417": "3"}
