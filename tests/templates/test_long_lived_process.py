"""An exam comes out the same whatever its process has printed before."""

import io
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from templates.fonts import FACES
from tests.support import need_pango
from tests.templates.printed import FALLING, built

need_pango()

from weasyprint.pdf import fonts  # noqa: E402

from templates.pdf.batch import Batch  # noqa: E402

# Unicode has set these aside, so no font on any computer has them.
NO_FONT_HAS = "\U0003fff0\U0003fff1"
CSS = 'body { font-family: "Trendsheet Serif", "Trendsheet Arabic" }'


def printed(kind, text, in_pieces=True):
    """Each kind has stencils of its own, so a new kind stands for a new process."""
    (file,) = Batch(kind, "", CSS, in_pieces).print([f"<p>{text}</p>"], [{}])
    return file


def text_of(file):
    return PdfReader(io.BytesIO(file)).pages[0].extract_text()


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        pytest.param(f"A {NO_FONT_HAS}", "Student", id="a character that no font has"),
        pytest.param(f"A {NO_FONT_HAS}", f"A {NO_FONT_HAS[1]}", id="one of several such"),
        pytest.param("ﬁt", "fit", id="one glyph for two texts"),
        pytest.param("طالب (أ) ٠٢", "طالب", id="another language's letters"),
        pytest.param("<small>Žáñ 12.5</small>", "Student", id="other letters in another size"),
    ],
)
def test_a_file_holds_nothing_of_an_earlier_one(earlier, later, request):
    used, fresh = (f"{request.node.name} {each}" for each in ("used", "fresh"))
    printed(used, earlier)
    assert_same(printed(used, later), printed(fresh, later))


def assert_same(file, other):
    assert font_tables(file) == font_tables(other)
    assert file == other or not fonts.harfbuzz_subset  # Otherwise there are outlines to spare.


def font_tables(file):
    used = (page["/Resources"]["/Font"].values() for page in PdfReader(io.BytesIO(file)).pages)
    return [
        (font["/Encoding"] == "/Identity-H", font["/ToUnicode"].get_data())
        for on_page in used
        for font in (each.get_object() for each in on_page)
    ]


def test_without_the_fast_subsetter_fewer_glyphs_need_no_new_subset(monkeypatch):
    monkeypatch.setattr(fonts, "harfbuzz_subset", None)
    printed("slow subsetter", "Student Žáñ")
    monkeypatch.setattr(fonts.Font, "subset", lambda *_: pytest.fail("subset again"))
    assert text_of(printed("slow subsetter", "Student")) == "Student"


def test_an_exam_is_the_same_after_others_as_from_a_new_process(tmp_path):
    exams = {"first": ("ar", "طالب"), "second": ("en", f"Žáñ {NO_FONT_HAS}"), "last": ("en", "Ann")}
    for name, (language, student) in exams.items():
        (folder := tmp_path / name).mkdir()
        out = built(folder, f'seed = 3\nlanguage = "{language}"{FALLING}', [student])
    command = [sys.executable, "-m", "trendsheet", "build", folder / "exam.toml"]
    options = ["--roster", folder / "roster.csv", "--out", tmp_path / "fresh"]
    subprocess.run([*command, *options], cwd=Path(__file__).parents[2], check=True)
    for name in ("sheets/01.pdf", "keys/01.pdf", "marking-grid.pdf"):
        assert_same((out / name).read_bytes(), (tmp_path / "fresh" / name).read_bytes())


def test_a_counter_style_of_one_template_is_not_anothers():
    rule = '<style>@counter-style stars { system: cyclic; symbols: "*" }</style>'
    items = '<ol style="list-style: stars"><li>Item</li></ol>'
    assert "*" in text_of(printed("own", rule + items, in_pieces=False))
    assert "*" not in text_of(printed("own", items, in_pieces=False))


def test_a_font_of_one_template_is_not_anothers():
    rule = (
        f'<style>@font-face {{ font-family: Own; src: url("{FACES[-1].path.as_uri()}") }}</style>'
    )
    words = '<span style="font-family: Own, Trendsheet Serif">Words</span>'
    assert "Own" in font_names(printed("own", rule + words, in_pieces=False))
    assert "Own" not in font_names(printed("own", words, in_pieces=False))


def font_names(file):
    used = PdfReader(io.BytesIO(file)).pages[0]["/Resources"]["/Font"].values()
    return " ".join(font.get_object()["/BaseFont"] for font in used)
