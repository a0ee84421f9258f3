"""What is too wide or too tall for a page."""

import re

import pdfplumber
import pytest

from tests.support import read_csv
from tests.templates.printed import built, pages_of

CUBIC = '[[question]]\nkind = "curve"\nshape = "cubic"\ncoding = "from_one"\n'
VALUES = [1247, 1333, 1568, 2025, 2778, 3901, 5469, 7556, 10235, 13581]


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("scale", [1, 1001, 1_000_001])
def test_wide_tables_stay_within_the_margins_and_keep_every_column(tmp_path, language, scale):
    data = [value * scale for value in VALUES]
    out = built(tmp_path, f'language = "{language}"\ndigits = "western"\n{CUBIC}data = {data}')
    for name in ("sheets.pdf", "keys.pdf", "marking-grid.pdf"):
        with pdfplumber.open(out / name) as pdf:
            for page in pdf.pages:
                assert all(char["x0"] > 45 and char["x1"] < page.width - 45 for char in page.chars)
    numbers = re.findall(r"\d+", " ".join(pages_of(out / "keys.pdf")))
    assert all(str(t**3 * y) in numbers for t, y in enumerate(data, 1))


def test_given_values_stay_in_their_own_column_of_a_blank_table(tmp_path):
    data = [value * 100_001 for value in VALUES]
    with pdfplumber.open(built(tmp_path, f"{CUBIC}data = {data}") / "sheets.pdf") as pdf:
        page = next(page for page in pdf.pages if "Total" in page.extract_text())
        word = page.search(str(data[-1]))[-1]
        edges = [edge for edge in page.vertical_edges if edge["top"] < word["top"] < edge["bottom"]]
    assert edges and not any(word["x0"] < edge["x0"] < word["x1"] for edge in edges)


def test_a_large_working_space_goes_overleaf_without_the_table(tmp_path):
    exam = 'working_space = 220\n[[question]]\nkind = "least_squares"\nask = ["slope"]'
    first, second = pages_of(built(tmp_path, exam) / "sheets.pdf")
    assert "Total" in first and "Working" in second


def test_the_grid_starts_a_long_list_of_answers_under_its_students_name(tmp_path):
    question = 'kind = "seasonal"\nn = 120\nperiod = 12\nask = ["trend", "detrended", "adjusted"]'
    out = built(tmp_path, f"[[question]]\n{question}")
    first, row = pages_of(out / "marking-grid.pdf")[0], read_csv(out / "key.csv")[0]
    assert row["variant"] in first and row["answer"] in first


@pytest.mark.parametrize("scheme", ["answers", "method"])
def test_a_usual_question_has_its_working_table_on_the_page_of_its_parts(tmp_path, scheme):
    exam = f'seed = 1\nmarking.scheme = "{scheme}"\n' + '[[question]]\nkind = "least_squares"\n' * 3
    pages = pages_of(built(tmp_path, exam) / "sheets" / "01.pdf")
    assert [page.count("Question") for page in pages] == [page.count("Total") for page in pages]


@pytest.mark.parametrize("language", ["en", "fr", "ar", "fa"])
def test_totals_stand_two_in_a_row(tmp_path, language):
    exam = f'language = "{language}"\nmarking.scheme = "method"\n[[question]]\nkind = "seasonal"'
    with pdfplumber.open(built(tmp_path, exam) / "sheets.pdf") as pdf:
        tops = [round(found["top"]) for found in pdf.pages[0].search(r"q1\.sum_")]
    assert len(tops) == 4 and len(set(tops)) == 2
