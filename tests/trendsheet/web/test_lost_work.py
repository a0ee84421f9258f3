"""The ways in which a student's typing could be lost, in Chromium."""

import shutil
import socket
from dataclasses import replace
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from grader.homework.entries import submitted
from tests.support import key_answers
from tests.web_support import DEADLINE, DRAWN, DUE, HOUR, RIGHT, build_homework, running

SLOPE, INTERCEPT = "q1.slope", "q1.intercept"
CHOICE = '[[question]]\nkind = "concepts"\nitems = ["residual_sum"]\n'
NO_STORAGE = "Object.defineProperty(window, 'localStorage', { get() { throw new Error('no') } })"
with_and_without_scripts = pytest.mark.parametrize("scripts", [True, False])


@pytest.fixture
def tab(new_page):
    def open_tab(site, student="01", scripts=True, **options):
        page = new_page(java_script_enabled=scripts, **options)
        page.goto(site.url + site.link(student))
        return page

    return open_tab


def box(page, name):
    return page.locator(f'[name="{name}"]')


def fill(page, answers):
    for name, text in answers.items():
        box(page, name).fill(text)


def save(page, answers, state="Draft saved"):
    fill(page, answers)
    if page.locator("#save").is_visible():
        with page.expect_navigation():
            page.click("#save")
    expect(page.locator("#saving")).to_contain_text(state)


def hand_in(page):
    page.get_by_role("button", name="Hand in", exact=True).click()


def come_back_to(page):
    page.evaluate("dispatchEvent(new Event('focus'))")


def on_device(page):
    return page.evaluate("JSON.stringify({ ...localStorage })")


def questions_to(page):
    asked = []
    page.on("dialog", lambda dialog: asked.append(dialog.message))
    return asked


def draft(site, student="01"):
    return site.course.store.account(student).draft


@with_and_without_scripts
def test_a_stale_tab_shows_the_newer_answer_before_it_hands_in(online, tab, scripts):
    site = online()
    first = tab(site, scripts=scripts)
    save(first, {SLOPE: "9"})
    save(tab(site, scripts=scripts), {SLOPE: "2.79"})
    hand_in(first)
    expect(first.locator("#refusal")).to_contain_text("another tab")
    expect(first.locator("#newer")).to_contain_text("Question 1: Find the slope")
    expect(first.locator("#newer del")).to_have_text("9")
    expect(box(first, SLOPE)).to_have_value("2.79")
    assert site.attempts() == [] and draft(site) == {SLOPE: "2.79"}
    hand_in(first)
    expect(first.locator("#receipt")).to_be_visible()
    assert site.attempts() == [{SLOPE: "2.79"}]


def test_an_answer_that_came_in_unasked_is_pointed_out_before_handing_in(online, tab):
    site = online()
    page = tab(site)
    site.save({SLOPE: "2.79"})
    come_back_to(page)
    expect(box(page, SLOPE)).to_have_value("2.79")
    hand_in(page)
    expect(page.locator("#newer")).to_be_in_viewport()
    assert site.attempts() == []


@with_and_without_scripts
@pytest.mark.parametrize(("side", "kept"), [("Typed here", "<i>9"), ("Saved elsewhere", "<b>2")])
def test_a_box_changed_in_two_places_is_the_students_to_choose(online, tab, scripts, side, kept):
    site = online()
    page = tab(site, scripts=scripts)
    site.save({SLOPE: "<b>2"})
    save(page, {SLOPE: "<i>9", INTERCEPT: "12.57"}, "Choose what to keep")
    expect(page.locator("#conflicts .typed")).to_have_text(["<i>9", "<b>2"])
    hand_in(page)
    expect(page.locator("#refusal")).to_contain_text("another tab")
    assert site.attempts() == [] and draft(site) == {SLOPE: "<b>2", INTERCEPT: "12.57"}
    page.get_by_label(side).click()
    save(page, {})
    expect(box(page, SLOPE)).to_have_value(kept)
    expect(page.locator("#conflicts")).to_be_hidden()
    assert draft(site)[SLOPE] == kept


@with_and_without_scripts
def test_a_choice_made_elsewhere_is_shown_in_its_own_words(online, tab, scripts):
    site = online(questions=CHOICE)
    page = tab(site, scripts=scripts)
    option = page.locator(".options input").last
    site.save({option.get_attribute("name"): option.get_attribute("value")})
    hand_in(page)
    expect(option).to_be_checked()
    expect(page.locator("#newer ins")).to_have_text(option.locator("..").text_content())


@with_and_without_scripts
def test_an_old_tab_does_not_spend_the_last_attempt_on_one_answer(online, tab, scripts):
    site = online("attempts = 2", DRAWN)
    key = {name: text for name, text in key_answers(site.folder)["01"].items() if "." in name}
    old = tab(site, scripts=scripts)
    save(old, {SLOPE: key[SLOPE]})
    site.hand_in(key)
    hand_in(old)
    expect(old.locator("#refusal")).to_contain_text("No attempt was used")
    expect(box(old, INTERCEPT)).to_have_value(key[INTERCEPT])
    expect(old.locator("#outlook")).to_have_text("This is your last attempt.")
    assert site.attempts() == [key] and draft(site) == key


def test_a_last_attempt_with_fewer_answers_can_be_called_off(online, tab):
    site = online("attempts = 2")
    site.hand_in(RIGHT)
    page = tab(site, accepts=False)
    fill(page, {SLOPE: ""})
    with page.expect_event("dialog") as asked:
        hand_in(page)
    assert "2 instead of 3" in asked.value.message and "last attempt" in asked.value.message
    expect(page.locator("button.primary")).to_be_enabled()
    assert site.attempts() == [RIGHT]


def test_without_scripts_fewer_answers_need_a_second_press(online, tab):
    site = online("attempts = 3")
    site.hand_in(RIGHT)
    page = tab(site, scripts=False)
    for name, count in ((SLOPE, 2), (INTERCEPT, 1)):
        fill(page, {name: ""})
        hand_in(page)
        expect(page.locator("#refusal")).to_contain_text(f"{count} instead of 3")
    assert site.attempts() == [RIGHT]
    hand_in(page)
    expect(page.locator("#receipt")).to_contain_text("Attempt 2")


def test_without_scripts_an_attempt_that_has_become_the_last_is_announced(online, tab):
    site = online("attempts = 2")
    site.save(RIGHT)
    page = tab(site, scripts=False)
    site.hand_in(RIGHT)
    fill(page, {SLOPE: "3"})
    hand_in(page)
    expect(page.locator("#refusal")).to_contain_text("last attempt")
    assert site.attempts() == [RIGHT]


def test_answers_handed_in_offline_outlive_the_tab(online, tab):
    site = online()
    page = tab(site)
    page.context.set_offline(True)
    fill(page, RIGHT | {"work.1": "-3"})
    hand_in(page)
    expect(page.locator("#refusal")).to_contain_text("No receipt came")
    expect(page.locator("#saving")).to_contain_text("kept on this device")
    assert site.link().rpartition("/")[2] not in on_device(page)
    page.close()
    page.context.set_offline(False)

    classmate = tab(site, "02", beside=page)
    expect(classmate.locator("#answered")).to_have_text("Answered: 0 of 3")
    again = tab(site, beside=page)
    expect(again.locator("#restored")).to_be_visible()
    expect(again.locator("#saving")).to_have_text("Draft saved")
    assert draft(site) == RIGHT | {"work.1": "-3"} and draft(site, "02") == {}
    assert on_device(again) == "{}" and site.attempts() == []
    hand_in(again)
    expect(again.locator("#receipt")).to_be_visible()
    assert site.attempts() == [RIGHT]


@pytest.mark.parametrize("status", [200, 403, 429, 502])
def test_a_failed_request_and_a_reload_lose_nothing(online, tab, status):
    site = online()
    page = tab(site)
    page.route("**/homework/*/*", lambda route: route.fulfill(status=status, body="<p>Sign in"))
    save(page, RIGHT, "Not saved")
    hand_in(page)
    expect(page.locator("#refusal")).to_be_visible()
    page.reload()
    expect(box(page, SLOPE)).to_have_value("2.79")
    page.unroute("**/homework/*/*")
    come_back_to(page)
    expect(page.locator("#saving")).to_have_text("Draft saved")
    assert draft(site) == RIGHT


def lose_reply(route):
    route.fetch()
    route.abort()


def test_a_save_whose_reply_was_lost_is_no_conflict(online, tab):
    site = online()
    page = tab(site)
    page.route("**/draft", lose_reply, times=1)
    save(page, {SLOPE: "2.7"}, "Not saved")
    save(page, {SLOPE: "2.79"})
    assert draft(site) == {SLOPE: "2.79"}


def test_a_receipt_that_was_lost_comes_later(online, tab):
    site = online()
    page = tab(site)
    save(page, RIGHT)
    page.route("**/attempt", lose_reply)
    page.route("**/attempt", lambda route: route.continue_(), times=1)
    hand_in(page)
    expect(page.locator("#refusal")).to_contain_text("No receipt came")
    expect(page.locator("#receipt")).to_contain_text("Attempt 1")
    expect(page.locator("#refusal")).to_have_count(0)
    expect(page.locator("#saving")).to_have_text("")


def test_what_two_closed_tabs_left_for_one_box_is_all_shown(online, tab):
    site = online()
    first = tab(site)
    second = tab(site, beside=first)
    first.context.set_offline(True)
    for page, text in ((first, "1"), (second, "2")):
        save(page, {SLOPE: text}, "Not saved")
        page.close()
    first.context.set_offline(False)
    # Either may reach the server first.
    shown = tab(site, beside=first).locator("#conflicts .typed")
    expect(shown).to_have_count(2)
    assert sorted(shown.all_inner_texts()) == ["1", "2"]


def test_answers_left_on_a_device_do_not_replace_newer_ones(online, tab):
    site = online()
    page = tab(site)
    page.route("**/draft", lambda route: route.abort())
    save(page, {SLOPE: "9"}, "Not saved")
    site.save({SLOPE: "2.79"})
    page.reload()
    page.unroute("**/draft")
    come_back_to(page)
    expect(page.locator("#conflicts .typed")).to_have_text(["9", "2.79"])
    assert draft(site) == {SLOPE: "2.79"}


def test_answers_left_on_a_device_reach_the_draft_after_the_deadline(online, tab):
    site = online("attempts = 2")
    site.hand_in(RIGHT)
    page = tab(site)
    page.route("**/draft", lambda route: route.abort())
    save(page, {SLOPE: "9"}, "Not saved")
    site.now = DUE + HOUR
    page.reload()
    page.unroute("**/draft")
    come_back_to(page)
    expect(page.locator("#restored")).to_be_visible()
    expect(box(page, SLOPE)).to_have_value("2.79")
    page.wait_for_function("() => localStorage.length === 0")
    assert draft(site)[SLOPE] == "9" and site.attempts() == [RIGHT]


def test_a_browser_that_stores_nothing_still_works_and_says_so(online, new_page):
    site, page = online(), new_page()
    page.add_init_script(NO_STORAGE)
    page.goto(site.url + site.link())
    page.context.set_offline(True)
    save(page, RIGHT, "Keep this page open")
    page.context.set_offline(False)
    hand_in(page)
    expect(page.locator("#receipt")).to_be_visible()
    assert site.attempts() == [RIGHT]


@with_and_without_scripts
def test_a_page_for_an_earlier_sheet_is_not_saved_onto_the_new_one(
    online, tab, monkeypatch, scripts
):
    site = online()
    page, account = tab(site, scripts=scripts), site.course.store.account
    monkeypatch.setattr(site.course.store, "account", lambda s: replace(account(s), variant="NEW"))
    fill(page, RIGHT)
    hand_in(page)
    expect(page.locator("#refusal")).to_contain_text("new sheet")
    assert site.attempts() == [] and draft(site) == {}


def test_the_page_follows_the_servers_deadline_and_an_extension(online, new_page):
    site, page = online(), new_page()
    site.now = DUE - timedelta(minutes=10)
    page.clock.install(time=DUE + 100 * HOUR)
    page.goto(site.url + site.link())
    save(page, RIGHT)
    expect(page.locator("#countdown")).to_contain_text("Time left: 9:")
    site.now = DUE + timedelta(seconds=1)
    page.clock.fast_forward("10:01")
    expect(page.locator("#outlook")).to_contain_text("The deadline has passed. Nothing has been")
    expect(page.locator("#saving")).to_contain_text("can no longer be handed in")
    expect(page.locator("button.primary")).to_be_disabled()

    site.order("extension?id=01", until="2027-01-14T10:30")
    page.clock.fast_forward("00:30")
    expect(page.locator("#deadline")).to_contain_text("Extended for you")
    expect(page.locator("#countdown")).to_contain_text("Time left: 29:")
    hand_in(page)
    expect(page.locator("#receipt")).to_be_visible()


def test_the_deadline_passes_on_a_page_that_is_offline(online, tab):
    site = online()
    site.now = DUE - timedelta(seconds=2)
    page = tab(site)
    page.context.set_offline(True)
    expect(page.locator("#overdue")).to_be_visible()


def test_a_closed_page_opens_when_an_extension_comes(online, tab):
    site = online()
    site.now = DUE + HOUR
    page = tab(site)
    expect(box(page, SLOPE)).to_be_disabled()
    site.order("extension?id=01", until="2027-01-15T10:00")
    come_back_to(page)
    expect(box(page, SLOPE)).to_be_enabled()


def test_a_page_left_open_says_what_late_work_keeps_before_it_is_taken(online, tab):
    site = online(hand_in=f"{DEADLINE}late = 0.5")
    page = tab(site)
    asked = questions_to(page)
    fill(page, RIGHT)
    site.now = DUE + HOUR
    hand_in(page)
    expect(page.locator("#receipt")).to_be_visible()
    assert "keeps 50%" in asked[0] and site.totals()["01"] == 1.5


def test_without_scripts_work_that_has_become_late_needs_a_second_press(online, tab):
    site = online(hand_in=f"{DEADLINE}late = 0.5")
    page = tab(site, scripts=False)
    fill(page, RIGHT)
    site.now = DUE + HOUR
    hand_in(page)
    expect(page.locator("#refusal")).to_contain_text("keeps 50%")
    hand_in(page)
    expect(page.locator("#receipt")).to_be_visible()


def test_work_outlives_a_killed_server_and_the_database_alone_is_a_whole_copy(tmp_path, new_page):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    folder, page = build_homework(tmp_path), new_page()
    options = "--port", port, "--url", f"http://127.0.0.1:{port}/devoir-été-à"
    with running(folder, *options) as server:
        page.goto(server.links["01"])
        server.process.kill()
    save(page, RIGHT, "Not saved")
    with running(folder, *options) as server:
        expect(page.locator("#saving")).to_have_text("Draft saved")
        hand_in(page)
        expect(page.locator("#receipt")).to_be_visible()
        (tmp_path / "copy").mkdir()
        shutil.copy(folder / "homework.sqlite", tmp_path / "copy")
        page.goto(server.instructor)
        expect(page.locator("#handed-in")).to_have_text("1 of 3")
    (entry,) = submitted(tmp_path / "copy")
    assert {name: typed.text for name, typed in entry.cells} == RIGHT
