import pytest

from tests.desk_support import Seat


@pytest.fixture
def seat(tmp_path):
    """A desk on an empty folder. `tmp_path` itself is outside it."""
    (tmp_path / "desk").mkdir()
    opened = Seat(tmp_path / "desk")
    yield opened
    opened.close()
