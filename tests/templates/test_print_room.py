import pdfplumber
import pytest
import zxingcpp
from PIL import Image
from pypdf import PdfReader

import trendsheet
from generator.errors import InputError
from tests.support import read_csv, snapshot, write_csv
from tests.templates.printed import FALLING, built, glyphs_of, lines_from_the_left, pages_of

HEAD = """
title = "Midterm"
institution = "Faculty of <Economics>\\nكلية الاقتصاد"
logo = "logo.png"
date = 2027-01-14
duration = 90
instructions = "No phones & no {{ notes }}."
seed = 987654321
paper = "Letter"
formula_sheet = true
two_sided = true
"""
NAMES = ["الطالب 01", "دانشجوی ۰۲ گچپژ", "Étudiant 03 " + "très long " * 12]


def draw_logo(folder, colour="navy"):
    Image.new("RGB", (2000, 1000), colour).save(folder / "logo.png")


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("room")
    draw_logo(folder)
    return built(folder, HEAD + FALLING + 'ask = ["intercept", "slope"]', NAMES)


def test_the_heading_is_printed_as_text(out):
    first = pages_of(out / "sheets" / "01.pdf")[0]
    for text in ("Faculty of <Economics>", "January 14, 2027", "90 minutes", "& no {{ notes }}."):
        assert text in first


def test_the_logo_is_on_the_sheet_in_its_own_shape(out):
    with pdfplumber.open(out / "sheets" / "02.pdf") as pdf:
        (logo,) = pdf.pages[0].images
        assert (pdf.pages[0].width, pdf.pages[0].height) == (612, 792)
    assert logo["width"] / logo["height"] == pytest.approx(2, abs=0.01)


def test_the_formula_sheet_has_formulas_and_no_results(out):
    formulas = "".join(pages_of(out / "sheets" / "01.pdf")).partition("Formulas")[2]
    assert "∑ty" in formulas.replace(" ", "")
    assert not any(number in formulas for number in ("76", "220", "28", "10.86", "7.86"))


def test_a_sheet_holds_no_seed_and_no_answer_anywhere(out):
    reader = PdfReader(out / "sheets" / "01.pdf")
    assert dict(reader.metadata) == {"/Title": "Midterm", "/Producer": "Trendsheet"}
    assert (reader.xmp_metadata, dict(reader.attachments)) == (None, {})
    text = "".join(pages_of(out / "sheets" / "01.pdf"))
    assert not any(secret in text for secret in ("987654321", "10.86", "7.86"))


def test_the_qr_code_is_the_variant_code_after_a_coarse_copy(out):
    with pdfplumber.open(out / "sheets" / "02.pdf") as pdf:
        copy = pdf.pages[0].to_image(resolution=110).original.convert("L")
    found = zxingcpp.read_barcodes(copy.point(lambda grey: 255 * (grey > 128)))
    variants = {row["variant"] for row in read_csv(out / "key.csv") if row["student"] == "02"}
    assert {code.text for code in found} == variants


def test_each_student_starts_on_a_fresh_leaf(out):
    for name in ("sheets.pdf", "keys.pdf"):
        pages = pages_of(out / name)
        assert [k for k, page in enumerate(pages) if "Midterm" in page] == [0, 2, 4]
    assert len(pages_of(out / "sheets" / "01.pdf")) == 1


def test_names_in_any_script_are_in_our_fonts_and_inside_the_margins(out):
    glyphs = glyphs_of(out / "sheets.pdf")
    assert all("Trendsheet" in glyph["fontname"] for glyph in glyphs)
    assert all(glyph["x0"] > 45 and glyph["x1"] < 612 - 45 for glyph in glyphs)
    # The name starts on the right, so its number comes first from the left.
    assert any(line.startswith("01بلاطلا") for line in lines_from_the_left(out / "sheets.pdf"))


def test_a_name_that_our_fonts_lack_is_reported(tmp_path):
    (tmp_path / "exam.toml").write_text(FALLING)
    roster = write_csv(tmp_path / "roster.csv", [{"id": "01", "name": "学生 01"}])
    done = trendsheet.build(tmp_path / "exam.toml", tmp_path / "out", roster=roster, format="html")
    assert any("Student 01" in warning and "学" in warning for warning in done.warnings)


def test_working_space_is_in_millimetres_under_its_question(tmp_path):
    def second_question(space):
        (tmp_path / str(space)).mkdir()
        exam = (
            f"working_space = {{ q1 = {space} }}"
            + '\n[[question]]\nkind = "concepts"\ncount = 1' * 2
        )
        with pdfplumber.open(built(tmp_path / str(space), exam) / "sheets.pdf") as pdf:
            return pdf.pages[0].search("Question 2")[0]["top"]

    assert second_question(30) - second_question(10) == pytest.approx(20 * 72 / 25.4, abs=0.1)


def test_a_version_has_no_gap_for_a_student_in_its_footer(tmp_path):
    out = built(tmp_path, FALLING, variants=1)
    assert pages_of(out / "sheets.pdf")[0].splitlines()[-1].startswith("Variant A")
    assert pages_of(out / "keys.pdf")[0].splitlines()[-1].startswith("Key · Variant A")


def test_a_long_table_repeats_its_headings_and_loses_no_row(tmp_path):
    exam = '[[question]]\nkind = "moving_average"\nperiod = 12\nn = 36\nstart = 2020'
    pages = pages_of(built(tmp_path, exam) / "sheets.pdf")
    assert [page.count("Month y") for page in pages] == [1, 1]
    rows = [line for page in pages for line in page.splitlines() if line[3:7] == " 202"]
    assert len(rows) == 36


def test_long_numbers_and_eastern_digits_keep_their_places_in_english(tmp_path):
    data = [-1234567.25 + 1000 * k * k for k in range(12)]
    question = f'[[question]]\nkind = "moving_average"\nwindow = 11\ndata = {data}'
    out = built(tmp_path, f'digits = "arabic"\ndate = 2027-01-14\n{question}')
    assert all(45 < glyph["x0"] < 545 for glyph in glyphs_of(out / "sheets.pdf"))
    assert any("January١٤,٢٠٢٧" in line for line in lines_from_the_left(out / "sheets.pdf"))


def test_a_key_shows_data_that_its_working_does_not_repeat(tmp_path):
    out = built(tmp_path, '[[question]]\nkind = "theil"\nsamples = 3', format="html")
    key = (out / "keys" / "01.html").read_text(encoding="utf-8")
    assert key.count('<table class="data') == 1
    assert "SSE, Model 2" in key


def test_a_new_logo_is_printed_on_an_issued_exam(tmp_path):
    draw_logo(tmp_path)
    out = built(tmp_path, HEAD + FALLING, format="html")
    issued = snapshot(out)
    assert snapshot(built(tmp_path, HEAD + FALLING, format="html")) == issued
    draw_logo(tmp_path, "red")
    corrected = snapshot(built(tmp_path, HEAD + FALLING, format="html"))
    assert corrected["sheets.html"] != issued["sheets.html"]
    assert corrected["data.csv"] == issued["data.csv"]


def test_two_sided_may_be_decided_after_the_sheets_are_issued(tmp_path):
    out = built(tmp_path, FALLING)
    sheet = (out / "sheets" / "01.pdf").read_bytes()
    built(tmp_path, "two_sided = true" + FALLING)
    assert (out / "sheets" / "01.pdf").read_bytes() == sheet
    assert len(pages_of(out / "sheets.pdf")) == 2


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ('logo = "nowhere.png"', "nowhere.png"),
        ('logo = "exam.toml"', "not a whole PNG or JPEG"),
        ("logo = true", "logo: it names no picture"),
        ('templates = "nowhere"', "no such folder"),
        ('date = "2027-02-30"', "a day that exists"),
        ("date = 2027-01-14 10:00:00", "should be a day"),
        ('duration = "2 hours"', "duration"),
        ("working_space = 900", "millimetres from 0 to 220"),
        ("working_space = { q2 = 10 }", "'q2' is not a question"),
        ('second_language = "en"', "the same as the first"),
        ('second_language = "de"', "one of ar, en, fa, fr"),
        ('digits = "hindi"', "'western', 'arabic' or 'persian'"),
    ],
)
def test_a_bad_setting_is_explained(tmp_path, line, told):
    with pytest.raises(InputError, match=told):
        built(tmp_path, line + FALLING, format="none")


def test_a_logo_is_not_carried_into_the_next_exam_of_the_same_program(tmp_path):
    draw_logo(tmp_path)
    built(tmp_path, f'logo = "logo.png"\n{FALLING}')
    (tmp_path / "next").mkdir()
    page = PdfReader(built(tmp_path / "next", FALLING) / "sheets" / "01.pdf").pages[0]
    assert not page["/Resources"].get("/XObject")
