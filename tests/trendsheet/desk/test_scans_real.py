"""A small pile that is printed, written on, scanned and read, and then confirmed at the desk."""

import io
import shutil
from contextlib import closing

import pytest
from PIL import Image

from grader.paper.extra import can_scan
from tests.desk_support import Seat, serious_faults
from tests.paper.piles import FIELDS, RIGHT, SLIP, PaperRoom
from tests.scans_support import Confirmer, text_of
from tests.support import need_pango

if not can_scan():
    pytest.skip("needs trendsheet[scan]", allow_module_level=True)

import numpy as np

from examples.paper import capture_devices as devices
from examples.paper.hand import PenHand
from examples.paper.sitting import Answer, written_sheet

A, B, C = "00417", "00418", "00419"
NAMES = {name.split(".")[1]: name for page in FIELDS for name in page}
WRITTEN = {
    A: SLIP | {"direction": "falling"},
    B: {"intercept": Answer("", struck="12.57"), "forecast": ""},
    C: {},
}


def sheet_of(room, student, rng):
    own = {NAMES[name]: each for name, each in (RIGHT | WRITTEN[student]).items()}
    answers = {name: Answer(each) if isinstance(each, str) else each for name, each in own.items()}
    (page,) = written_sheet(room.out / "sheets" / f"{student}.pdf", answers, PenHand().write, rng)
    return page.picture


def without_codes(picture):
    """As if its head and foot had been torn off."""
    band = picture.shape[0] // 11
    picture[:band] = picture[-band:] = 255
    return picture


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    need_pango()
    folder, rng = tmp_path_factory.mktemp("pile"), np.random.default_rng(15)
    room = PaperRoom(folder, "scannable = true\nfillable = true", ids=[A, B, C], format="pdf")
    scans = [devices.scan(sheet_of(room, student, rng), rng) for student in (A, B)]
    torn = devices.saved(without_codes(sheet_of(room, C, rng)))
    with closing(Seat(folder)) as seat:
        files = {"scanner.pdf": devices.in_one_file(scans), "torn.jpg": torn, "broken.png": b"?"}
        Confirmer(seat).drop(files)
    return folder


@pytest.fixture
def desk(marked, tmp_path):
    with closing(Seat(shutil.copytree(marked, tmp_path / "desk"))) as seat:
        desk = Confirmer(seat)
        desk.page()
        yield desk


def test_a_page_with_no_code_is_placed_by_hand_and_then_read(desk):
    page = desk.get("")
    found = {
        name: text_of(page, f"//*[@data-file='{name}']//*[@data-pages]")
        for name in ("scanner.pdf", "torn.jpg", "broken.png")
    }
    assert list(found.values()) == [["Placed: 2"], ["Not placed: 1"], ["Refused: 1"]]
    (form,) = desk.get("scans/pages").xpath("//*[@data-place]")
    refusal = desk.send(form, {"student": "Student 19", "number": "2"}, status=422)
    assert "from 1 to 1" in refusal.text_content()
    placed = desk.send(form, {"student": "Student 19", "number": "١"})
    desk.press(placed, "//*[@data-run-needed][@data-at-once]/button")
    assert desk.get("scans/pages").xpath("//*[@data-run-needed]") == []
    assert desk.marks(C)["q1.slope"].given == "2.71"


def check_is_outlined(content):
    """In colour, and in the middle of a picture that is otherwise grey."""
    picture = np.array(Image.open(io.BytesIO(content)).convert("RGB"), int)
    is_orange = picture[..., 0] - picture[..., 2] > 60
    for places, size in zip(np.nonzero(is_orange), is_orange.shape, strict=True):
        assert places.min() == pytest.approx(size - places.max(), abs=4)
        assert places.min() > size / 5


def test_a_pile_is_confirmed_with_the_keyboard_alone(desk, new_page):
    from playwright.sync_api import expect

    page = desk.seat.enter(new_page, "ar")
    press, current = page.keyboard.press, page.locator("[data-current]")

    def card(student, field):
        return page.locator(f"fieldset[data-whose='{student}'][data-field='{field}']")

    def go_to(wanted):
        for _ in range(page.locator("fieldset").count()):
            if wanted.get_attribute("data-current") is None:
                press("ArrowLeft")
        expect(wanted).to_have_attribute("data-current", "")

    def accept():
        expect(page.locator("[data-accept]")).to_have_attribute("aria-disabled", "false")
        with page.expect_navigation():
            press("Enter")

    for path in ("", "scans/pages", f"student?id={A}", "scans/blanks", "scans/"):
        page.goto(desk.seat.address(f"mark/{path}"))
        assert serious_faults(page) == [], path

    go_to(card(B, "q1.intercept"))
    check_is_outlined(desk.seat.get(current.locator("img").get_attribute("src")).data)
    press("Space")
    expect(page.locator("dialog rect")).to_be_in_viewport()
    assert serious_faults(page) == []
    press("Space")
    press("Alt+KeyB")

    go_to(card(A, "q1.slope"))
    page.keyboard.insert_text("٢")
    # The key of the full stop, on an Arabic layout.
    current.locator("[data-entry]").dispatch_event("keydown", {"code": "Period", "key": "ز"})
    page.keyboard.insert_text("٩١")
    expect(current.locator("[data-remark]")).to_contain_text("2.91")
    press("Enter")  # It only ends that box.

    go_to(card(A, "q1.direction"))
    options = current.locator("[data-entry]").evaluate_all("all => all.map(each => each.value)")
    press(f"Digit{options.index('rising') + 1}")
    press("Enter")
    accept()
    assert desk.verdicts(B)["q1.intercept"] == "blank"
    assert desk.verdicts(A)["q1.direction"] == "correct"
    assert desk.marks(A)["q1.slope"].read == "2.91"

    # In a low window, only the first row is in sight, and so only it is accepted.
    page.set_viewport_size({"width": 420, "height": 600})
    with page.expect_navigation():
        press("Alt+KeyZ")
    expect(page.locator("fieldset").last).to_be_hidden()
    before, in_sight = desk.waiting()["readings"], page.locator("fieldset:visible").count()
    accept()
    decided = desk.opened.gradebook().confirming().answers_of(A)
    assert in_sight < before
    assert {each.field: each.confirmed for each in decided}["q1.direction"] is None
