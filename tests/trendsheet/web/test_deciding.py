"""The instructor's decisions on online work, on the page and from the command alike."""

import pytest

from tests.grader.decisions.course import DRAWN, OPEN, RIGHT, SLIP, Course
from tests.web_support import DEADLINE, DUE, HOUR, Class

HOMEWORK = f"{DEADLINE}[homework]\nattempts = 2\n"


@pytest.fixture
def start(tmp_path):
    sites = []

    def started(settings=HOMEWORK, **options):
        course = Course(tmp_path, settings, **options)
        sites.append(Class(course.out))
        return course, sites[-1]

    yield started
    for site in sites:
        site.course.store.close()


def queue(site):
    return site.instructor().get("/instructor/").text.count('<article class="review">')


@pytest.mark.parametrize("by", ["page", "command", "review"])
@pytest.mark.parametrize("counts", ["latest", "best"])
def test_a_second_attempt_at_an_open_answer_that_got_zero(start, by, counts):
    course, site = start(f'{DEADLINE}counts = "{counts}"\n[homework]\nattempts = 2', questions=OPEN)
    site.hand_in({"q1.open.1": "No idea"}, "1001")
    course.grade()
    if by == "page":
        site.order("override?id=1001", field="q1.open.1", points="0")
    elif by == "command":
        course.decide("1001", "q1.open.1", 0)
    course.grade(overrides=course.fill_in(points="0") if by == "review" else None)
    assert (course.mark(), queue(site)) == ((0, "marked", 0), 0)
    site.hand_in({"q1.open.1": "Because"}, "1001")
    course.grade()
    assert course.mark() == (0, "review", None) and queue(site) == len(course.graded.review)


def test_a_better_open_answer_in_an_attempt_that_is_not_the_best_yet(start):
    settings = f'{DEADLINE}counts = "best"\n[homework]\nattempts = 2'
    course, site = start(settings, questions=f"{OPEN}[[question.own]]\nask='How?'\nanswer='So.'\n")
    site.hand_in({"q1.open.1": "Because", "q1.open.2": "So"}, "1001")
    site.hand_in({"q1.open.1": "No idea"}, "1001")
    course.decide("1001", "q1.open.1", 0)
    course.grade()
    assert course.mark()[1] == "review" and "may be better" in course.reasons()


def test_the_page_sees_the_file_that_a_mark_was_given_on(start):
    course, site = start()
    answers = course.file("a.csv", ("1001", SLIP))
    course.grade(answers, overrides=course.overrides("1001,q1.slope,0.5"))
    assert (
        queue(site) == 0 and "1.5 of 2" in site.instructor().get("/instructor/student?id=1001").text
    )
    site.order("override?id=1001", field="q1.slope", points="0.75")
    course.grade(answers)
    assert course.mark() == (1.75, "marked", 1.75)


def test_an_attempt_that_comes_while_the_form_is_open(start):
    course, site = start()
    site.hand_in(RIGHT, "1001")
    site.order("override?id=1001", field="q1.slope", points="0", given="2.97", most="1")
    course.grade()
    assert course.mark() == (1, "review", None)


def test_an_extension_outlives_a_deadline_that_is_moved_past_it_and_back(start):
    course, site = start()
    site.order("extension?id=1001", until="2027-01-15T10:00")
    site.now = DUE + HOUR
    assert site.hand_in(RIGHT, "1001").status_code == 303
    for day in ("20", "14"):
        course.build(HOMEWORK.replace("01-14", f"01-{day}"))
        assert site.course.standing("1001").closed is None
        course.grade()
        assert course.mark() == (2, "marked", 2)


def test_the_command_opens_a_running_homework(start):
    course, site = start(DEADLINE)
    site.hand_in(SLIP, "1001")
    site.now = DUE + HOUR
    assert "later one too" not in "".join(course.decide("1001", "deadline", "2027-01-15").warnings)
    assert site.hand_in(RIGHT, "1001").status_code == 409
    course.decide("1001", "extra_attempts", 1)
    assert [site.hand_in(RIGHT, id).status_code for id in ("1001", "1002")] == [303, 409]
    course.grade()
    assert course.mark() == (2, "marked", 2)


@pytest.mark.parametrize("by", ["online", "file", "draft"])
def test_work_that_comes_after_the_solutions_were_opened(start, by):
    course, site = start()
    site.now = DUE + HOUR
    assert site.shows("1001")[1]
    site.order("extension?id=1001", until="2027-01-15T10:00")
    site.now += HOUR
    files = [course.file("a.csv", ("1001", RIGHT))] if by == "file" else []
    if by != "file":
        site.hand_in(RIGHT, "1001", "submit" if by == "online" else "save")
    if by == "draft":
        course.decide("1001", "attempt", "draft")
    course.grade(*files)
    assert course.mark() == (2, "review", None) and "opened the solutions" in course.reasons()
    assert queue(site) == 1
    site.order("override?id=1001", field="total", keep="1")
    course.grade(*files)
    assert course.mark() == (2, "marked", 2)


def test_an_accepted_draft_counts_as_it_stood(start):
    course, site = start()
    site.save(RIGHT, "1001")
    site.now = DUE + HOUR
    course.decide("1001", "attempt", "draft")
    site.save(SLIP, "1001")
    assert course.grade().warnings == [] and course.mark() == (2, "marked", 2)
    assert course.grade().changed == []


def test_late_work_online_can_be_excused(start):
    course, site = start(f"{DEADLINE}late = 0.5")
    site.now = DUE + HOUR
    site.hand_in(RIGHT, "1001")
    course.grade()
    assert course.mark() == (1, "late", 1)
    site.order("decide?id=1001", what="late", word="excused")
    course.grade()
    assert course.mark() == (2, "marked", 2)


@pytest.mark.parametrize("is_served", [True, False])
def test_exchanged_ids_keep_their_links_and_their_work(start, is_served):
    course, site = start(questions=DRAWN)
    link = site.link("1001")
    site.hand_in(course.right("1001"), "1001")
    for row, id in zip(course.roster, ("1002", "1001"), strict=False):
        row |= {"id": id, "former id": row["id"]}
    course.build()
    if is_served:
        assert "Attempt 1 was received" in site.client.get(link).text
        assert site.link("1002") == link
    course.grade()
    assert (course.mark("1002"), course.mark()[1]) == ((2, "marked", 2), "absent")


def test_a_retake_online_has_the_same_link_new_numbers_and_no_early_key(start):
    course, site = start(DEADLINE, questions=DRAWN)
    link = site.link("1001")
    site.hand_in(course.right("1001") | {"q1.slope": "999"}, "1001")
    site.now = DUE + HOUR
    course.roster[0]["retake"] = "1"
    course.build()
    course.grade()
    assert course.mark() == (1, "marked", 1)
    assert site.client.get(f"{link}/solutions").status_code == 403 and site.link("1001") == link
    course.decide("1001", "deadline", "2027-01-20")
    assert site.hand_in(course.right("1001"), "1001").status_code == 303
    course.grade()
    assert course.mark() == (2, "marked", 2)
    assert [row["outcome"] for row in course.table("attempts")] == ["counted", "replaced"]


def test_a_fault_of_the_class_is_in_the_pages_queue(start):
    course, site = start(students=6)
    for row in course.roster:
        site.hand_in(SLIP, row["id"])
    assert "6 give" in site.instructor().get("/instructor/").text and queue(site) == 1
    assert site.order("decide", what="q1.slope", word="ok").status_code == 303
    assert queue(site) == 0 and course.grade().review == []


def test_a_row_in_a_file_that_displaces_online_work_is_listed(start):
    course, site = start()
    site.hand_in(RIGHT, "1001")
    course.grade(course.file("a.csv", ("1001", {"q1.slope": "9"})))
    assert course.mark()[:2] == (0, "review") and "this one would earn 2" in course.reasons()
