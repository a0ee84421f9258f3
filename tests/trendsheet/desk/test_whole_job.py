"""An instructor's whole job in a real browser, with no terminal and no TOML."""

import io
import re

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.desk_support import LAPTOP, desk_command, serious_faults

# With t = -3 ... 3: a = 88 / 7 = 12.57 and b = 78 / 28 = 2.79.
DATA = "".join(f"{year}\t{y}\n" for year, y in enumerate([4, 7, 9, 14, 15, 19, 20], 2015))
NAMES = {"en": "Student", "ar": "الطالب"}
ANSWERS = "student,q1.intercept,q1.slope\n401,12.57,2.79\n402,12.57,2.79 or 2.8\n403,50,-1\n"
DROP = """(zone, text) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "answers.csv"));
  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
COUNT_CLICKS = """addEventListener("mousedown", () => {
  sessionStorage.clicks = Number(sessionStorage.clicks ?? 0) + 1;
}, true)"""
PATIENCE = 120_000


def check(page, language):
    expect(page.locator("html")).to_have_attribute("dir", "rtl" if language == "ar" else "ltr")
    assert page.evaluate("document.documentElement.scrollWidth") <= LAPTOP["width"]
    assert serious_faults(page) == []
    if language == "ar":  # An English example keeps its title, and nothing else is left in English.
        assert page.locator("main [lang=en]:not([name=example] *)").all_inner_texts() == []


def saved(page):
    expect(page.locator("[data-saving]")).to_have_attribute("data-saving", "saved")
    expect(page.locator("[aria-busy]")).to_have_count(0)


def pages_of(page, name):
    address = page.locator(f"[data-file='{name}']").evaluate("link => link.href")
    return PdfReader(io.BytesIO(page.request.get(address).body())).pages


@pytest.mark.parametrize("language", ["en", "ar"])
def test_from_an_empty_folder_to_a_gradebook(tmp_path, new_page, language):
    with desk_command(tmp_path / "exam") as (_, link):
        page = new_page(viewport=LAPTOP, locale=language)
        page.set_default_timeout(PATIENCE)
        page.goto(link)
        check(page, language)

        page.click("button[value=least_squares]")
        page.check("[name=source][value=data]")
        page.click("[data-paste]")
        page.fill("[name=pasted]", DATA)
        expect(page.locator(".read-values li")).to_have_count(7)
        page.click("[data-paste-dialog] [value=use]")
        expect(page.frame_locator("[data-preview]").locator("body")).to_contain_text("2021")
        for part, points in (("intercept", "1"), ("slope", "2")):
            page.fill(f"[data-part={part}] [data-points]", points)
            saved(page)
        for kind in ("moving_average", "smoothing"):
            page.click("[data-add-question]")
            page.click(f"button[value={kind}]")
            saved(page)
        expect(page.locator("a[data-section^=question]")).to_have_count(3)
        check(page, language)

        page.click(".foot-bar a.primary")
        check(page, language)
        page.fill("#names", "".join(f"40{k}\t{NAMES[language]} 0{k}\n" for k in (1, 2, 3)))
        page.click("#read")
        check(page, language)
        page.click("#use")
        check(page, language)

        page.click(".heading a.primary")
        check(page, language)
        page.click("#print")
        page.wait_for_selector("#printed, .notice.bad")
        assert page.locator(".notice.bad").all_inner_texts() == []
        check(page, language)
        text = " ".join(each.extract_text() for each in pages_of(page, "sheets.pdf"))
        assert set(re.findall(r"\b40[123]\b", text)) == {"401", "402", "403"}

        page.click("#onward")
        page.locator("#files form.drop").first.evaluate(DROP, ANSWERS)
        page.wait_for_selector("[data-review]")
        check(page, language)
        page.click("[data-review]")
        expect(page.locator("[data-row][data-current]")).to_contain_text("2.79 or 2.8")
        check(page, language)
        page.keyboard.type("1.5\n")
        expect(page.locator("[data-settled]")).to_be_visible()

        page.click(".steps li:last-child a")
        page.wait_for_selector("#results")
        check(page, language)
        with page.expect_download() as download:
            page.click("[data-file='gradebook.xlsx']")
        book = load_workbook(io.BytesIO(download.value.path().read_bytes()))

    header, *rows = book.worksheets[0].values
    marks = [dict(zip(header, row, strict=True)) for row in rows]
    assert [(each["student"], each["total"], each["status"]) for each in marks] == [
        ("401", 3, "marked"),
        ("402", 2.5, "marked"),
        ("403", 0, "marked"),
    ]
    assert marks[0]["name"] == f"{NAMES[language]} 01"


def test_from_an_empty_desk_to_a_printed_class_in_ten_clicks(seat, new_page):
    page = new_page(viewport=LAPTOP)
    page.set_default_timeout(PATIENCE)
    page.add_init_script(COUNT_CLICKS)
    page.goto(seat.desk.link)
    for place in ("button[value=least_squares]", ".foot-bar a.primary", "#names"):
        page.click(place)
    page.keyboard.insert_text("Student 01\nStudent 02")
    for place in ("#read", "#use", ".heading a.primary", "#print", "[data-file='sheets.pdf']"):
        page.click(place)
    assert "Student 02" in pages_of(page, "sheets.pdf")[-1].extract_text()
    assert 0 < int(page.evaluate("sessionStorage.clicks")) <= 10


def test_a_killed_desk_has_lost_nothing_that_it_called_saved(tmp_path, new_page):
    page = new_page(viewport=LAPTOP)
    with desk_command(tmp_path) as (process, link):
        page.goto(link)
        page.click("button[value=least_squares]")
        page.fill("[data-part=slope] [data-points]", "7")
        saved(page)
        process.kill()
    with desk_command(tmp_path) as (_, link):
        page.goto(link)
        page.click("a[data-section='question.0']")
        expect(page.locator("[data-part=slope] [data-points]")).to_have_value("7")
