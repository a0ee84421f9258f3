"""Typing scripts in and working through review, in Chromium and by keyboard alone."""

import pytest
from playwright.sync_api import expect

from tests.desk_support import serious_faults
from tests.grader.decisions.course import DEADLINE, LINE, OPEN
from tests.marking_support import HEADER, Marker, table

CHOICE = '[[question]]\nkind = "concepts"\nitems = ["residual_sum"]\n'


def go(page, key):
    with page.expect_navigation():
        page.keyboard.press(key)
    page.wait_for_load_state()


def on_an_arabic_layout(page, code, letter):
    event = {"code": code, "key": letter, "altKey": True, "bubbles": True, "cancelable": True}
    with page.expect_navigation():
        page.locator(":focus").dispatch_event("keydown", event)
    page.wait_for_load_state()


def test_a_pile_is_typed_in_without_the_mouse(seat, new_page):
    marker = Marker(seat, questions=LINE + CHOICE + OPEN)
    page = seat.enter(new_page)
    page.goto(seat.address("mark/type/"))
    assert serious_faults(page) == []
    page.keyboard.type("student 02")
    go(page, "Enter")
    page.keyboard.type("12,57\n2.79 or 2.8")
    page.keyboard.press("Tab")
    expect(page.locator('[id="note-q1.intercept"]')).to_contain_text("Read as 12.57")
    expect(page.locator('[data-field="q1.slope"]')).to_have_attribute("data-verdict", "unreadable")
    options = page.locator('[data-field="q2.item.1"] label').all_inner_texts()
    page.keyboard.press(str(1 + [text.split()[-1] for text in options].index("0")))
    page.keyboard.type("\n\n7\n")
    expect(page.locator("[data-saving]")).to_have_text("Points not saved")
    assert serious_faults(page) == []
    page.keyboard.press("Enter")  # It stays, on the box that was refused.
    expect(page.locator("[data-points]")).to_be_focused()
    page.locator("[data-points]").select_text()
    page.keyboard.type("0.5")
    on_an_arabic_layout(page, "KeyN", "ى")
    expect(page.locator("h1")).to_contain_text("Student 03")

    page.route("**/answers?*", lambda route: route.abort())
    page.keyboard.type("12.57")
    expect(page.locator("[data-saving]")).to_have_text("Not saved")
    page.unroute("**/answers?*")
    expect(page.locator("[data-saving]")).to_have_text("Saved")
    page.close()
    assert marker.totals() == {"1002": 2.5, "1003": 1} and marker.kinds() == ["unreadable"]


@pytest.mark.parametrize("language", ["en", "ar"])
def test_review_is_worked_through_without_the_mouse(seat, new_page, language):
    marker = Marker(seat, f"{DEADLINE}late = 0.5", students=5)
    rows = [
        "1002,12.57,see paper",
        "1003,12.57,2.79",
        "1003,9,9",
        "2004,12.57,2.79",
        "1005,12.57,x",
    ]
    rows = ["1001,12.57,2.79,2027-01-14 11:00", *(f"{row},2027-01-14 09:00" for row in rows)]
    file = {
        "name": "a.csv",
        "mimeType": "text/csv",
        "buffer": table(*rows, header=f"{HEADER},time"),
    }
    page = seat.enter(new_page, language)
    page.goto(seat.address("mark/"))
    page.set_input_files("#files input[type=file]", file)
    page.locator("[data-review]").focus()
    assert serious_faults(page) == []
    go(page, "Enter")
    current = page.locator("[data-row][data-current]")
    page.keyboard.type("1004")
    go(page, "Enter")
    expect(current).to_have_attribute("data-row", "late")
    page.keyboard.press("ArrowDown")
    expect(page.locator("[data-beside] [data-current]")).to_contain_text("2.79")
    assert serious_faults(page) == []
    page.keyboard.press("Enter")  # With no points, nothing is sent.
    page.keyboard.type("٠٫٥")
    go(page, "Enter")
    on_an_arabic_layout(page, "KeyK", "ن")
    on_an_arabic_layout(page, "KeyZ", "ئ")
    expect(current).to_have_attribute("data-row", "duplicate")
    for key in ("Alt+2", "Alt+1", "Alt+1"):
        go(page, key)
    expect(page.locator("[data-settled]")).to_be_visible()
    assert marker.totals() == {"1001": 2, "1002": 1.5, "1003": 2, "1004": 2, "1005": 2}
    for path in ("student?id=1003", "history", "columns/?place=a.csv"):
        page.goto(seat.address(f"mark/{path}"))
        assert serious_faults(page) == []
