"""The desk's screens for scans, on piles whose readings are given: see paper/piles.py."""

from contextlib import closing, contextmanager

import pytest
from lxml import html

from grader.homework.course import Course
from grader.paper.boxes import Seen
from grader.paper.pile.model import Box, Page
from tests.desk_support import Seat
from tests.paper.piles import BLANK, QUESTION, SLIP, PaperRoom, unsure
from tests.scans_support import Confirmer, cards_on, text_of
from trendsheet.web.app import create_app

A, B, C = "00417", "00418", "00419"
STRUCK = Seen("struck", "2.71")


def at_desk(seat, *files):
    desk = Confirmer(seat)
    desk.drop({path.name: path.read_bytes() for path in files})
    return desk


@contextmanager
def desk_with(folder, pages_of):
    """Marking takes a process of its own, so the tests of one pile share a desk."""
    with closing(Seat(folder)) as seat:
        room = PaperRoom(seat.folder, ids=[A, B, C])
        yield at_desk(seat, room.scan("pile.tif", pages_of(room)))


def with_slips(room):
    """A has a slip that is carried on, B a struck answer and a blank, and C one unsure box."""
    return [
        *room.script(A, **SLIP),
        *room.script(B, slope=STRUCK, forecast=BLANK),
        *room.script(C, intercept=unsure("12.51")),
    ]


def with_loose_pages(room):
    """A has a second first page, and B no second page. One page is foreign, and one refused."""
    pages = [*room.script(A), room.script(A, slope="9.99", intercept="1.11")[0], room.script(B)[0]]
    pages += [Page(id="", state=state, reason="it is odd") for state in ("foreign", "refused")]
    return [*pages, Page(id="", state="blank")]


@pytest.fixture(scope="module")
def desks(tmp_path_factory):
    with (
        desk_with(tmp_path_factory.mktemp("slips"), with_slips) as slips,
        desk_with(tmp_path_factory.mktemp("loose"), with_loose_pages) as loose,
    ):
        yield slips, loose


@pytest.fixture
def desk(desks):
    yield desks[0]
    desks[0].undo_all()


@pytest.fixture
def untidy(desks):
    yield desks[1]
    desks[1].undo_all()


def test_the_main_screen_leads_to_the_boxes_and_the_queue_has_none_of_them(desk):
    page = desk.get("")
    assert desk.waiting() == {"readings": 4, "blanks": 1}
    assert page.xpath("//*[@data-confirm-scans]/@href") == ["/exams/-/mark/scans/"]
    assert text_of(page, "//*[@data-file='pile.tif']//*[@data-pages]") == ["Placed: 6"]
    assert desk.get("review").xpath("//*[@data-row]") == []


def test_boxes_come_part_by_part_with_no_word_of_the_key(desk):
    page = desk.get("scans/")
    assert cards_on(page) == [
        (C, "q1.intercept", "12.51"),
        (A, "q1.slope", "2.91"),
        (B, "q1.slope", ""),
        (A, "q1.forecast.2", "27.12"),
    ]
    assert not any(right in html.tostring(page).decode() for right in ("12.57", "2.71", "26.12"))


def test_accepting_takes_the_corrections_and_leaves_a_box_with_no_reading_waiting(desk):
    after = desk.accept(desk.get("scans/"), {(C, "q1.intercept"): "١٢٫٥٧"})
    assert text_of(after, "//*[@data-settled]/p[1]") == ["Left for later: 1"]
    assert cards_on(desk.get("scans/")) == [(B, "q1.slope", "")]
    assert desk.verdicts(C)["q1.intercept"] == "correct"
    assert desk.verdicts(A)["q1.slope"] == "wrong"
    assert desk.verdicts(A)["q1.forecast.2"] == "follow_through"


def test_undo_brings_the_whole_screenful_back(desk):
    before = desk.get("scans/")
    undone = desk.press(desk.accept(before), "//*[@data-undo]")
    assert cards_on(undone) == cards_on(before)


def test_a_screen_left_open_does_not_overwrite_what_was_confirmed_since(desk):
    stale = desk.get("scans/")
    desk.accept(desk.get("scans/"), {(C, "q1.intercept"): "12.57"})
    assert "had changed" in desk.accept(stale).text_content()
    assert desk.verdicts(C)["q1.intercept"] == "correct"


def test_a_screen_left_open_confirms_nothing_of_a_later_scan(seat):
    room = PaperRoom(seat.folder, ids=[C])
    pages = room.script(C, intercept=unsure("12.51"))
    desk = at_desk(seat, room.scan("pile.tif", pages))
    stale = desk.get("scans/")
    desk.post("files/remove", item="pile.tif")
    again = room.scan("again.tif", pages, take=2)
    desk.drop({again.name: again.read_bytes()})
    desk.accept(stale)
    assert desk.waiting() == {"readings": 1}
    assert seat.get(stale.xpath("//fieldset//img/@src")[0]).status_code == 404


def test_blanks_are_confirmed_together_or_given_a_reading(desk):
    page = desk.get("scans/blanks")
    assert cards_on(page) == [(B, "q1.forecast.2", "")]
    undo = desk.accept(page)
    assert "blanks" not in desk.waiting()
    assert desk.verdicts(B)["q1.forecast.2"] == "blank"
    desk.accept(desk.press(undo, "//*[@data-undo]"), {(B, "q1.forecast.2"): "26.12"})
    assert desk.verdicts(B)["q1.forecast.2"] == "correct"


@pytest.mark.parametrize(
    ("typed", "shown", "readable"), [("۲٫۹۱", "2.91", True), ("2.9.1x", "", False)]
)
def test_a_typed_reading_is_shown_as_it_is_understood(desk, typed, shown, readable):
    (variant,) = desk.get("scans/").xpath(f"//*[@data-whose='{B}']//@data-variant")
    sent = {"variant": variant, "field": "q1.slope", "text": typed}
    reply = desk.seat.post("mark/scans/understand", json=sent).json
    assert reply["readable"] == readable
    assert shown in reply["html"]


def test_a_spot_check_counts_a_misreading_and_corrects_the_mark(desk):
    page = desk.get("scans/check")
    assert len(cards_on(page)) == 7  # Twelve boxes, of which five wait.
    done = desk.accept(page, {(C, "q1.slope"): "2.11"})
    assert "7 of 7 accepted boxes. Misread: 1." in text_of(done, "//*[@data-tally]")[0]
    assert desk.verdicts(C)["q1.slope"] == "wrong"


def test_a_students_page_has_their_pictures_and_corrects_an_accepted_reading(desk):
    page = desk.get(f"student?id={A}")
    pictures = page.xpath("//*[@id='scanned']//img/@src | //*[@data-mark]//img/@src")
    assert [desk.seat.get(each).mimetype for each in pictures] == ["image/jpeg"] * 6
    (form,) = page.xpath("//form[@data-field='q1.direction']")
    desk.send(form, {form.xpath(".//*[@data-entry]/@name")[0]: "falling"})
    assert desk.verdicts(A)["q1.direction"] == "wrong"
    assert "read as falling" in text_of(desk.get("history"), "//article")[0]


@pytest.mark.parametrize("page", ["../assignment.json", "pile/x/1.jpg", ""])
def test_a_picture_is_found_by_a_pages_id_alone(desk, page):
    assert desk.seat.get("mark/scans/picture", query_string={"page": page}).status_code == 404


def test_a_hosted_homework_says_in_one_line_how_many_wait(desk):
    course = Course(desk.seat.folder / "exam")
    client, secret = create_app(course).test_client(), course.store.secret("instructor_secret")
    page = html.fromstring(client.get(f"/instructor/enter/{secret}", follow_redirects=True).text)
    student = client.get(f"/instructor/student?id={A}")
    course.store.close()
    assert "wait for you: 5." in text_of(page, "//*[@data-on-scans]")[0]
    assert page.xpath("//*[@data-row]") == []
    assert student.status_code == 200


def test_an_open_answer_gets_points_with_the_model_answer_in_view(seat):
    own = '[[question.step]]\nname = "why"\nask = "Why?"\nanswer = "It smooths."\n'
    room = PaperRoom(seat.folder, ids=[A], questions=QUESTION.replace('"]', '", "why"]') + own)
    first, second = room.script(A)
    box = Box(name="q1.why", kind="writing", seen=Seen("other"), frames=((9, 9, 99, 49),))
    pages = [first, second.model_copy(update={"boxes": (*second.boxes, box)})]
    desk = at_desk(seat, room.scan("pile.tif", pages))
    page = desk.get("scans/")
    assert "It smooths." in text_of(page, "//*[@data-model]")[0]
    assert "still waits" in desk.accept(page, {(A, "q1.why"): "3"}).text_content()
    desk.accept(page, {(A, "q1.why"): "۰٫۵"})
    assert desk.waiting() == {}
    assert desk.marks(A)["q1.why"].points == 0.5


def test_a_lettered_script_is_marked_once_its_id_is_confirmed_and_the_id_can_be_corrected(seat):
    room = PaperRoom(seat.folder, ids=2)
    desk = at_desk(seat, room.scan("pile.tif", room.script("A", written_id="1284")))
    assert desk.waiting() == {"written_ids": 1}
    (form,) = desk.get("scans/ids").xpath("//*[@data-screenful]")
    (box,) = form.xpath(".//*[@data-entry]")
    assert box.value == "1284"
    desk.send(form, {box.name: "١٢٣٤"})
    assert set(desk.verdicts("1234").values()) == {"correct"}
    (form,) = desk.get("student?id=1234").xpath("//*[@data-correct-id]")
    desk.send(form, {box.name: "1235"})
    assert desk.get("").xpath("//*[@data-student]/@data-student") == ["1235"]


def test_every_page_is_accounted_for(untidy):
    page = untidy.get("scans/pages")
    counts = {each.get("data-count-of"): each.text for each in page.xpath("//*[@data-count-of]")}
    others = dict.fromkeys(("blank", "doubled", "foreign", "refused"), "1")
    assert counts == {"all": "7", "placed": "3", **others}
    assert page.xpath("//*[@data-page]/@data-state") == ["foreign", "refused", "doubled"]
    assert page.xpath("//@data-missing") == [B]
    assert untidy.waiting() == {"all_pages": 4}


def test_choosing_the_other_paper_sets_the_first_aside_until_that_is_undone(untidy):
    chosen = untidy.press(untidy.get("scans/pages"), "//figure[2]//*[@data-aside]")
    assert untidy.marks(A)["q1.slope"].given == "9.99"
    aside = untidy.seat.get(chosen.xpath("//*[@data-listed='set_aside']//a/@href")[0])
    untidy.press(html.fromstring(aside.text), "//*[@data-take-back]")
    assert untidy.marks(A)["q1.slope"].given == "2.71"


def test_pages_that_were_never_handed_in_are_blank(untidy):
    after = untidy.press(untidy.get("scans/pages"), "//*[@data-missing]//button")
    assert after.xpath("//@data-missing") == []
    assert untidy.verdicts(B)["q1.forecast.2"] == "blank"


def test_a_page_is_not_placed_with_nobody(untidy):
    form = untidy.get("scans/pages").xpath("//*[@data-place]")[0]
    page = untidy.send(form, {"student": "Student", "number": "2"}, status=422)
    assert "does not fit exactly one student" in page.text_content()
    assert untidy.waiting() == {"all_pages": 4}


@pytest.mark.parametrize("language", ["ar", "fa", "fr"])
def test_every_screen_is_in_each_language(desk, language):
    for path in ("", "scans/", "scans/blanks", "scans/check", "scans/pages"):
        assert desk.get(f"{path}?language={language}").get("lang") == language
