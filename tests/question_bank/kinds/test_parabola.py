import numpy as np
import pytest

from tests.support import Sheet


def sheet_of(*coefficients, **options):
    return Sheet({"kind": "parabola", "coefficients": list(coefficients), **options})


def test_the_textbooks_parabola():
    sheet = sheet_of(1, -6, 8)
    assert [sheet.exact(name) for name in sheet.fields] == [8, 3, 0, -1, 0, 3, 8, 8, 2, 4, 3, -1]


def test_roots_count_in_either_order_but_not_twice():
    sheet = sheet_of(1, -6, 8)
    assert set(sheet.verdicts({"root": "4, 2"}).values()) == {"correct"}
    assert sheet.verdicts({"root": "2, 2"}) == {"root.1": "correct", "root.2": "wrong"}
    assert set(sheet.verdicts({"root": "-4, -2"}).values()) == {"sign"}


def test_irrational_roots_agree_with_numpy():
    sheet = sheet_of(-2, 3, 7)
    assert [sheet.exact("root.1"), sheet.exact("root.2")] == pytest.approx(
        sorted(np.roots([-2, 3, 7]))
    )


def test_without_roots_their_count_is_asked():
    assert sheet_of(1, 2, 5).verdicts({"root_count": "none"}) == {"root_count": "correct"}
