"""The events of an online course, with the student and the instructor each in Chromium."""

import pytest
from playwright.sync_api import expect

import trendsheet
from tests.grader.decisions.course import OPEN
from tests.web_support import DEADLINE, DUE, HOUR, RIGHT, build_homework

UNREADABLE = dict.fromkeys(RIGHT, "see my paper")


@pytest.fixture
def instructor(new_page):
    def enter(site, student=None):
        page = new_page()
        page.goto(f"{site.url}/instructor/enter/{site.course.store.secret('instructor_secret')}")
        if student:
            page.get_by_role("link", name=f"Student {student}").first.click()
        return page

    return enter


def press(within, name):
    page = getattr(within, "page", within)
    with page.expect_navigation():
        within.get_by_role("button", name=name, exact=True).click()


def hand_in(page, site, answers, number=1):
    page.goto(site.url + site.link())
    for name, text in answers.items():
        page.locator(f'[name="{name}"]').fill(text)
    page.get_by_role("button", name="Hand in", exact=True).click()
    expect(page.locator("#receipt")).to_contain_text(f"Attempt {number}")


def first(site):
    result = trendsheet.grade(site.folder).students[0]
    return result.total, result.status, result.is_exported


def test_the_queue_keeps_what_was_typed_in_its_other_rows(online, instructor):
    site = online()
    site.hand_in(UNREADABLE, action="insist")
    site.hand_in(RIGHT | {"q1.slope": "see my paper"}, "02", "insist")
    page = instructor(site)
    rows, points = page.locator("article.review"), ["1", "0.5", "7", "0.25"]
    for number, typed in enumerate(points):
        rows.nth(number).locator("[name=points]").fill(typed)
        rows.nth(number).locator("[name=comment]").fill(f"Note {number}")

    def typed():
        boxes = page.locator("article.review input[type=text]").all()
        return [box.input_value() for box in boxes]

    press(rows.first, "Set the mark")
    rest = ["0.5", "Note 1", "7", "Note 2", "0.25", "Note 3"]
    expect(rows).to_have_count(3)
    page.wait_for_load_state()
    assert typed() == rest
    press(rows.nth(1), "Set the mark")  # More than the answer is worth.
    expect(page.get_by_role("alert")).to_contain_text("Nothing was changed")
    assert typed() == rest
    page.get_by_role("link", name="Student 01").first.click()
    page.get_by_role("link", name="The class").click()
    page.wait_for_load_state()
    assert typed() == rest and first(site)[0] == 1


def test_a_second_attempt_at_an_open_answer_that_got_zero(online, instructor, new_page):
    site, student = online("attempts = 2", OPEN), new_page()
    hand_in(student, site, {"q1.open.1": "No idea"})
    page = instructor(site)
    page.locator("[name=points]").fill("0")
    press(page, "Set the mark")
    hand_in(student, site, {"q1.open.1": "Because"}, 2)
    page.reload()
    expect(page.locator("article.review")).to_contain_text("'No idea' to 'Because'")
    assert first(site) == (0, "review", False)
    page.locator("[name=points]").fill("1")
    press(page, "Set the mark")
    assert first(site) == (1, "marked", True)


def test_an_extension_after_the_solutions_and_a_moved_deadline(online, instructor, new_page):
    site, student = online(), new_page()
    site.now = DUE + HOUR
    student.goto(site.url + site.link())
    student.get_by_role("link", name="See the worked solutions").click()
    student.wait_for_load_state()
    page = instructor(site, "01")
    page.locator("[name=until]").fill("2027-01-15T10:00")
    press(page, "Extend")
    site.now += HOUR
    hand_in(student, site, RIGHT)
    for day in ("20", "14"):
        build_homework(site.folder.parent, DEADLINE.replace("01-14", f"01-{day}"))
        page.goto(f"{site.url}/instructor/")
    expect(page.locator("article.review")).to_contain_text("opened the solutions")
    assert first(site) == (3, "review", False)
    press(page, "Keep as it is")
    assert first(site) == (3, "marked", True)


def test_another_attempt_the_choice_of_one_and_undoing_it(online, instructor, new_page):
    site, student = online(), new_page()
    hand_in(student, site, RIGHT)
    page = instructor(site, "01")
    page.get_by_label("Further attempts").fill("1")
    press(page.locator("[data-keep=extra_attempts]"), "Apply")
    hand_in(student, site, RIGHT | {"q1.forecast.1": "5"}, 2)
    assert first(site)[0] == 2
    page.reload()
    page.get_by_text("Attempt 1 was received").click()
    press(page, "Count this attempt")
    expect(page.locator("#total")).to_have_text("3 of 3")
    press(page.locator(".decision").first, "Undo")
    expect(page.locator("#total")).to_have_text("2 of 3")


def test_a_complete_draft_is_accepted_and_late_work_excused(online, instructor, new_page):
    site = online(hand_in=f"{DEADLINE}late = 0.5")
    site.save(RIGHT, "02")
    site.now = DUE + HOUR
    hand_in(new_page(), site, RIGHT)
    assert first(site)[:2] == (1.5, "late")
    press(instructor(site), "Excuse the lateness")
    page = instructor(site, "02")
    page.get_by_text("Draft, not handed in").click()
    press(page, "Accept this draft")
    assert site.totals() == {"01": 3, "02": 3, "03": 0}


def test_a_draft_that_changes_under_the_instructors_eyes_is_not_accepted(online, instructor):
    site = online()
    site.save(RIGHT)
    page = instructor(site, "01")
    site.now += HOUR / 2
    site.save({"q1.slope": "999"})
    for said in ("has changed the draft", "Saved."):
        page.get_by_text("Draft, not handed in").click()
        press(page, "Accept this draft")
        expect(page.locator(".notice").first).to_contain_text(said)
    site.now = DUE + HOUR
    assert "accepted your draft" in site.page() and site.shows()[0]
    assert "Nothing has been handed in" not in site.page()


def test_two_markers_with_the_queue_open(online, instructor):
    site = online(questions=OPEN)
    site.hand_in({"q1.open.1": "Because"})
    tabs = instructor(site), instructor(site)
    for page, points in zip(tabs, "10", strict=True):
        page.locator("[name=points]").fill(points)
        press(page, "Keep as it is" if points == "1" else "Set the mark")
    expect(tabs[1].locator("article.review")).to_contain_text("replaced 1 from")
    assert first(site) == (0, "review", False)


def test_a_page_left_open_puts_back_no_setting_and_follows_a_corrected_id(online, instructor):
    site = online('marks = "after_submission"')
    site.hand_in(RIGHT)
    stale, own = instructor(site), instructor(site, "01")
    site.order("release", marks="on_release", solutions="after_deadline")
    stale.locator("[name=solutions]").select_option("on_release")
    press(stale, "Apply")
    assert site.shows() == (False, False)
    roster = site.folder.parent / "roster.csv"
    roster.write_text("id,name,former id\n02,Student 01,01\n01,Student 02,02\n03,Student 03,\n")
    trendsheet.build(roster.with_name("exam.toml"), site.folder, roster=roster, format="none")
    own.get_by_label("Bonus points").fill("0.5")
    press(own.locator("[data-keep=bonus]"), "Apply")
    assert site.totals() == {"02": 3.5, "01": 0, "03": 0}


def test_a_choice_that_could_cost_points_can_be_taken_back(online, new_page):
    choice = '[[question]]\nkind = "concepts"\nitems = ["residual_sum"]\n'
    site, page = online(hand_in="[marking]\nwrong_choice = 0.25", questions=choice), new_page()
    page.goto(site.url + site.link())
    for option, draft in ((0, {"q1.item.1": "A"}), (-1, {})):
        page.locator(".options label").nth(option).click()
        expect(page.locator("#saving")).not_to_contain_text("Saving")
        assert site.course.store.account("01").draft == draft
