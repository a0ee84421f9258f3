import os

import pytest

from generator.workers import Workers


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_first_of_two_jobs_leaves_this_process_only_if_it_may(jobs):
    there, here = Workers(jobs).both(os.getpid, os.getpid)
    assert here == os.getpid() and (there == here) == (jobs == 1)
