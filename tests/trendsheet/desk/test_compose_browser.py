"""The Compose screen in a real browser."""

import tomllib

import pytest
from playwright.sync_api import expect

from tests.compose_support import Forms, questions
from tests.desk_support import serious_faults

LINE = 'kind = "least_squares"'
SCROLLED = "document.querySelector('[data-preview]').contentWindow.scrollY"


def opened(seat, new_page, text, language="en"):
    Forms(seat, text)
    return seat.enter(new_page, language)


def settled(page):
    expect(page.locator("[data-saving]")).to_have_attribute("data-saving", "saved")
    expect(page.locator("[aria-busy]")).to_have_count(0)


def saved(seat, page):
    settled(page)
    return tomllib.loads((seat.folder / "exam.toml").read_text("utf-8"))


def paper(page):
    return page.frame_locator("[data-preview]").locator("body")


def box(page, name):
    return page.locator(f"[name='{name}']:not([type=hidden])")


@pytest.mark.parametrize("language", ["en", "ar"])
def test_from_an_empty_desk_to_pasted_data_and_an_own_question(seat, new_page, language):
    page = seat.enter(new_page, language)
    assert serious_faults(page) == []
    page.click("button[value=least_squares]")
    expect(page.locator(".foot-bar a.primary")).to_be_in_viewport(ratio=1)
    page.check("[name=source][value=data]")
    page.click("[data-paste]")
    page.fill("[name=pasted]", "2019\t1201\n2020\t1305\n2021\t1422")
    expect(page.locator(".read-values li")).to_have_count(3)
    assert serious_faults(page) == []
    page.click("[data-paste-dialog] [value=use]")
    expect(paper(page)).to_contain_text("1422")
    page.uncheck("[data-part=trend] [name='question.0.ask'][type=checkbox]")
    page.fill("[data-part=slope] [data-points]", "٤٫٥")
    page.click("[data-add-question]")
    page.click("button[value=own]")
    page.click("[data-do=add][data-place='question.1.step']")
    expect(box(page, "question.1.step.2.name")).to_be_focused()
    expect(page.locator("[data-problem]")).to_have_count(1)
    assert serious_faults(page) == []
    box(page, "question.1.step.2.ask").fill("<b>Twice</b> the change?")
    box(page, "question.1.step.2.formula").fill("2*change")
    expect(paper(page)).to_contain_text("<b>Twice</b> the change?")
    line, own = saved(seat, page)["question"]
    assert (line["data"], line["start"], line["points"]) == (
        [1201, 1305, 1422],
        2019,
        {"slope": 4.5},
    )
    assert "trend" not in line["ask"]
    assert own["step"][2] == {
        "name": "step3",
        "ask": "<b>Twice</b> the change?",
        "formula": "2*change",
    }


def test_typing_is_not_disturbed_and_a_fault_survives_a_reload(seat, new_page):
    page = opened(seat, new_page, questions(f"{LINE}\ndata = [3, 5, 9]"))
    data = box(page, "question.0.data")
    data.fill("7,5 8 x")
    expect(data).to_have_attribute("aria-invalid", "true")
    expect(paper(page)).to_contain_text("Question 1")
    page.reload()
    expect(data).to_have_value("7.5  8  x")
    data.fill("7,5 8 ")
    expect(page.locator("[data-problem]")).to_contain_text("too short")
    page.keyboard.type("91")
    expect(page.locator("[data-read-as]:visible")).to_have_text("Read as 7.5 8 91")
    expect(data).to_have_value("7,5 8 91")
    expect(paper(page)).to_contain_text("91")


def test_rows_grow_and_a_name_that_is_taken_is_not_called_saved(seat, new_page):
    page = opened(seat, new_page, questions(LINE))
    page.click("[data-fold=steps] > summary")
    given = box(page, "question.0.given")
    for index, text in {0: "a", 1: "2", 5: "3", 4: "a"}.items():
        given.nth(index).fill(text)
    expect(page.locator("[data-saving]")).to_have_attribute("data-saving", "unsaved")
    expect(page.locator("[data-problem]")).to_contain_text("is taken")
    page.keyboard.type("b")
    assert saved(seat, page)["question"][0]["given"] == {"a": 2, "ab": 3}


def test_questions_move_and_go_by_keyboard_and_come_back(seat, new_page):
    kinds = ["parabola", "least_squares", "seasonal"]
    page = opened(seat, new_page, questions(*(f'kind = "{kind}"' for kind in kinds)))

    def order():
        return [each["kind"] for each in saved(seat, page)["question"]]

    page.focus("[data-do=down]")
    page.keyboard.press("Enter")
    expect(page.locator("[data-do=down][data-place='question.1']")).to_be_focused()
    page.focus("a[data-section='question.1']")
    page.keyboard.press("Alt+ArrowDown")
    expect(page.locator("a[data-section='question.2']")).to_be_focused()
    assert order() == ["least_squares", "seasonal", "parabola"]
    page.focus("[data-do=remove]")
    page.keyboard.press("Enter")
    expect(page.locator("#title")).to_be_focused()
    assert order() == ["least_squares", "seasonal"]
    page.click("[data-do=undo]")
    expect(page.locator("#title")).to_have_text("The parabola")


def test_the_preview_follows_the_question_and_keeps_its_place(seat, new_page):
    page = opened(seat, new_page, questions(LINE, 'kind = "seasonal"', LINE))
    page.click("a[data-section='question.1']")
    expect(paper(page).locator("section.question h2").nth(1)).to_be_in_viewport()
    settled(page)
    place = page.evaluate(
        f"document.querySelector('[data-preview]').contentWindow.scrollBy(0, 90), {SCROLLED}"
    )
    page.select_option("[name='question.1.model']", "multiplicative")
    expect(paper(page)).to_contain_text("multiplicative")
    assert page.evaluate(SCROLLED) == place > 90
    before = paper(page).inner_text()
    page.click("[data-another]")
    expect(paper(page)).not_to_have_text(before, use_inner_text=True)
    page.check("[name=what][value=key]")
    expect(paper(page).locator("article.key section.question h2").nth(1)).to_be_in_viewport()


def test_a_stale_tab_says_so_and_shows_the_file_as_it_is(seat, new_page):
    page = opened(seat, new_page, questions(LINE))
    settled(page)
    page.route("**/version", lambda route: route.abort())
    (seat.folder / "exam.toml").write_text(questions(f"{LINE}\nn = 11"))
    page.select_option("[name='question.0.coding']", "from_one")
    expect(page.locator("[data-told]")).to_contain_text("was not saved")
    expect(box(page, "question.0.n").first).to_have_value("11")
    expect(box(page, "question.0.coding")).to_have_value("")
    assert saved(seat, page)["question"] == [{"kind": "least_squares", "n": 11}]


def test_a_change_waits_for_a_desk_that_does_not_answer(seat, new_page):
    page = opened(seat, new_page, questions(LINE))
    page.route("**/edit", lambda route: route.abort())
    box(page, "question.0.n").first.fill("9")
    expect(page.locator("[data-saving]")).to_have_attribute("data-saving", "lost")
    page.unroute("**/edit")
    assert saved(seat, page)["question"][0]["n"] == 9


def test_an_own_template_runs_no_script(seat, browser):
    (seat.folder / "layout").mkdir()
    script = "document.title = parent.document.title = 'ran'"
    sheet = f'<p>Our own sheet</p><script>{script}</script><img src="data:," onerror="{script}">'
    (seat.folder / "layout" / "sheet.html").write_text(sheet)
    Forms(seat, questions(LINE, head='seed = 1\ntemplates = "layout"\n'))
    with browser.new_context() as context:
        page = seat.enter(lambda **options: context.new_page())
        expect(paper(page)).to_contain_text("Our own sheet")
        assert page.title() != "ran"
        page.goto(seat.address("compose/preview"))
        assert page.title() == "Preview"


def test_a_time_that_is_half_typed_is_not_called_saved(seat, new_page):
    Forms(seat, questions('kind = "least_squares"'))
    page = seat.enter(new_page)
    page.click("#to-hand_in")
    page.fill("[type=date]", "2027-01-14")
    expect(page.locator("[data-saving]")).to_have_attribute("data-saving", "saved")
    page.locator("[type=time]").press_sequentially("06")
    page.click("#title")
    expect(page.locator("[data-saving]")).to_have_attribute("data-saving", "unsaved")
    page.fill("[type=time]", "18:00")
    expect(page.locator("[data-saving]")).to_have_attribute("data-saving", "saved")


def test_a_first_deadline_takes_the_browsers_time_zone(seat, new_page):
    Forms(seat, questions(LINE))
    page = seat.enter(new_page, timezone_id="Africa/Cairo")
    page.click("a[data-section=hand_in]")
    settled(page)
    box(page, "hand_in.deadline").first.fill("2027-01-14")
    expect(box(page, "hand_in.timezone")).to_have_value("Africa/Cairo")
    assert saved(seat, page)["hand_in"]["timezone"] == "Africa/Cairo"
    expect(page.locator("[data-problem]")).to_have_count(0)
