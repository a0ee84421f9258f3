import itertools
import os
import time

import pytest

from generator.workers import Workers, while_wanted


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_first_of_two_jobs_leaves_this_process_only_if_it_may(jobs):
    there, here = Workers(jobs).both(os.getpid, os.getpid)
    assert here == os.getpid() and (there == here) == (jobs == 1)


def fail_or_go_on(batch):
    if batch == ["fail"]:
        raise ValueError("bad input")
    for turn in while_wanted(itertools.count()):
        time.sleep(0.01)
        if turn > 3000:
            return [batch[0].touch()]
    return []


def test_an_error_in_one_batch_stops_the_other_worker_within_its_batch(tmp_path):
    with pytest.raises(ValueError, match="bad input"):
        Workers(2).map("Stage", fail_or_go_on, ["fail", tmp_path / "finished"], 1)
    assert not (tmp_path / "finished").exists()
