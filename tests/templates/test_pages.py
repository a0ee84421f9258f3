import gc

import pdfplumber
import pytest

import trendsheet
from tests.support import need_pango, read_csv, write_csv
from tests.templates.printed import pages_of

NAME = "<b>Student</b> & {{ 01 }}"
EXAM = """
title = "Test </title> $x$"
seed = 987654321
[[question]]
kind = "least_squares"
data = [4, 7, 9, 14, 15, 19, 20]
story = "Sales of {name} <i>"
[[question]]
kind = "seasonal"
"""


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    need_pango()
    folder = tmp_path_factory.mktemp("pages")
    (folder / "exam.toml").write_text(EXAM)
    rows = [{"id": "01", "name": NAME}, {"id": "02", "name": "Student 02"}]
    trendsheet.build(folder / "exam.toml", folder, roster=write_csv(folder / "roster.csv", rows))
    return folder


def test_a_sheet_has_its_heading_and_users_text_as_text(out):
    first = pages_of(out / "sheets" / "01.pdf")[0]
    variant = read_csv(out / "key.csv")[0]["variant"]
    for text in ("Test </title> $x$", NAME, variant, "Sales of {name} <i>", "2 decimal places"):
        assert text in first


def test_a_sheet_has_no_answers(out):
    text = "".join(pages_of(out / "sheets" / "01.pdf"))
    assert not any(secret in text for secret in ("12.57", "2.79", "987654321"))


def test_each_student_counts_their_own_pages_in_the_class_file(out):
    footers = [page.splitlines()[-1].split("Page ")[1] for page in pages_of(out / "sheets.pdf")]
    assert footers == ["1 of 2", "2 of 2", "1 of 2", "2 of 2"]


def test_a_key_shows_the_working_the_windows_and_the_true_values(out):
    text = "\n".join(pages_of(out / "keys" / "01.pdf"))
    for shown in ("Total 88 0 78 28", "12.57 + 2.79 × (−3) = 4.20", "2.78 to 2.79", "True"):
        assert shown in text


def test_the_grid_has_every_variant(out):
    (page,) = pages_of(out / "marking-grid.pdf")
    assert all(row["variant"] in page for row in read_csv(out / "key.csv"))


@pytest.mark.parametrize("name", ["sheets.pdf", "keys.pdf", "marking-grid.pdf"])
def test_all_text_is_inside_the_margins_and_in_our_fonts(out, name):
    with pdfplumber.open(out / name) as pdf:
        for page in pdf.pages:
            assert all(char["x0"] > 45 and char["x1"] < page.width - 45 for char in page.chars)
            assert all("Trendsheet" in char["fontname"] for char in page.chars)


@pytest.mark.parametrize("in_pieces", [True, False])
def test_a_batch_frees_its_pages_even_with_the_collector_off(in_pieces):
    need_pango()
    from templates.pdf.batch import Batch

    batch = Batch("sheet", "", "", in_pieces)
    batch.print(["Whatever is made only once."], [{}])
    gc.collect()
    gc.disable()
    try:
        batch.print(["<table><tr><td>One</td></tr></table>"], [{}])
        assert gc.collect() < 10  # What is left unreachable; a page is hundreds of objects.
    finally:
        gc.enable()
