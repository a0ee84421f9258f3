import pytest
from pypdf import PdfReader

import trendsheet
from tests.support import need_pango, read_csv, write_roster

EXAM = """
seed = 5
fillable = true
[[question]]
kind = "least_squares"
ask = ["slope", "direction", "trend"]
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    need_pango()
    folder = tmp_path_factory.mktemp("forms")
    (folder / "exam.toml").write_text(EXAM)
    roster = write_roster(folder / "roster.csv", ["001", "002"])
    return trendsheet.build(folder / "exam.toml", folder / "out", roster=roster).folder


@pytest.mark.parametrize("student", ["001", "002"])
def test_each_sheet_is_a_form_of_its_own_that_knows_its_student(built, student):
    key = [row for row in read_csv(built / "key.csv") if row["student"] == student]
    fields = PdfReader(built / "sheets" / f"{student}.pdf").get_fields()
    values = {name: field["/V"] for name, field in fields.items() if "/V" in field}
    assert (values.pop("student"), values.pop("variant code")) == (student, key[0]["variant"])
    assert set(values) == {row["field"] for row in key}
    assert len(fields["q1.direction"]["/Kids"]) == 3


def test_the_class_file_and_the_keys_are_plain_pages(built):
    for name in ("sheets.pdf", "keys/001.pdf"):
        reader = PdfReader(built / name)
        assert reader.get_fields() is None
        assert not any(page.get("/Annots") for page in reader.pages)
    assert len(PdfReader(built / "sheets.pdf").pages) == 2
