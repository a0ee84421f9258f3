"""Handing in after the deadline, and what may be seen meanwhile."""

import pytest

from tests.web_support import DEADLINE, DRAWN, DUE, HOUR, RIGHT

LATE = f"{DEADLINE}late = 0.5"
OTHER = RIGHT | {"q1.slope": "9"}


def test_late_work_keeps_its_share_within_the_attempts(serve):
    site = serve("attempts = 2", hand_in=LATE)
    assert "late work keeps 50%" in site.page()
    site.now = DUE + HOUR
    assert "for 50% of the marks" in site.page()
    assert [site.hand_in(each).status_code for each in (OTHER, RIGHT, OTHER)] == [303, 303, 409]
    assert site.totals()["01"] == 1.5


def test_work_that_came_on_time_cannot_be_replaced_late(serve):
    site = serve("attempts = 2", hand_in=LATE)
    site.now = DUE
    site.hand_in(OTHER)
    site.now = DUE + HOUR
    assert site.hand_in(RIGHT).status_code == 409 and site.attempts() == [OTHER]


def test_showing_the_solutions_ends_late_work_for_good_for_those_who_looked(serve):
    site = serve(hand_in=LATE)
    site.now = DUE + HOUR
    assert not site.course.is_over()
    site.order("release", marks="shown", solutions="shown")
    assert site.hand_in(RIGHT).status_code == 409 and site.shows()[1] and site.course.is_over()
    site.order("release", marks="shown", solutions="on_release")
    assert [site.hand_in(RIGHT, each).status_code for each in ("01", "02")] == [409, 303]


def test_own_marks_and_solutions_wait_for_the_last_late_attempt(serve):
    site = serve("attempts = 2", DRAWN, LATE)
    site.hand_in(RIGHT, "02")
    site.now = DUE + HOUR
    assert site.shows() == (False, False) and site.shows("02") == (True, True)
    site.hand_in(OTHER)
    assert site.shows() == (False, False)
    site.hand_in(RIGHT)
    assert site.shows() == (True, True)


@pytest.mark.parametrize("moment", ["after_deadline", "after_submission"])
def test_a_key_that_fits_everyone_waits_while_late_work_is_taken(serve, moment):
    site = serve(f'solutions = "{moment}"', hand_in=LATE)
    site.hand_in(OTHER)
    site.now = DUE + HOUR
    assert site.shows() == (True, False) and "2.79" not in site.page()
    assert "Solutions appear when your instructor releases them" in site.page()


def test_the_key_in_the_table_of_marks_counts_as_seen(serve):
    site = serve('marks = "after_submission"')
    site.hand_in(OTHER)
    assert "2.79" not in site.page() and site.course.store.account("01").saw_solutions is None
    site.now = DUE + HOUR
    assert "2.79" in site.page() and site.course.store.account("01").saw_solutions == site.now
