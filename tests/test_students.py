"""The students of benchmarks/fairness.py, on a few sheets of each kind's first setting."""

from fractions import Fraction
from statistics import mean

import pytest

from tests.students import measures
from tests.students.kinds import KINDS
from tests.students.sitting import Sitting, field_of

VARIANTS = 3


@pytest.fixture(scope="module", params=KINDS)
def kind(request):
    return request.param


def sat(folders, kind, scheme):
    return Sitting(folders.mktemp(kind), kind, KINDS[kind].settings[0], VARIANTS, scheme)


@pytest.fixture(scope="module")
def sitting(tmp_path_factory, kind):
    return sat(tmp_path_factory, kind, "method")


def losses(results):
    return [(each.script.label, field_of(mark)) for each in results for mark in each.lost]


def test_every_honest_method_keeps_its_marks_with_method_marks(sitting):
    results = measures.honest(sitting, combined=0)
    assert len(results) > VARIANTS and not losses(results)


def test_every_honest_method_keeps_its_marks_without_them(tmp_path_factory, kind):
    results = measures.honest(sat(tmp_path_factory, kind, "answers"), combined=0)
    assert len(results) > VARIANTS and not losses(results)


def test_no_way_of_doing_no_work_earns_much(sitting):
    results = measures.no_work(sitting)
    for label in {each.script.label for each in results}:
        shares = [each.share for each in results if each.script.label == label]
        assert mean(shares) <= Fraction(3, 10), label


def test_one_slip_in_the_table_costs_a_little(sitting):
    for each in measures.slips(sitting).marked:
        assert Fraction(8, 10) <= each.share < 1, each.script.detail


def test_each_classic_error_gets_its_own_name(sitting):
    for each in measures.errors(sitting):
        assert each.codes == {measures.code_of(each.script.label)}
