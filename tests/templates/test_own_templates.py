import shutil

import pytest
from PIL import Image
from pypdf import PdfReader

import trendsheet
from generator.errors import InputError
from tests.support import key_answers, write_csv
from tests.templates.printed import FALLING, built, glyphs_of, pages_of

EXTENDED = '{%% extends "trendsheet/sheet.html" %%}\n{%% block closing %%}%s{%% endblock %%}'


def with_templates(folder, files, **options):
    (folder / "layout").mkdir()
    for name, text in files.items():
        (folder / "layout" / name).write_text(text, encoding="utf-8")
    return built(folder, 'templates = "layout"' + FALLING, ["<i>Student</i>"], **options)


def test_own_templates_replace_ours_and_can_build_on_them(tmp_path):
    files = {
        "sheet.html": EXTENDED % "<p class='luck'>Good luck, {{ script.name }}</p>",
        "print.css": '{% include "trendsheet/print.css" %} .luck { font-size: 30pt }',
    }
    out = with_templates(tmp_path, files)
    text = "".join(pages_of(out / "sheets.pdf"))
    assert "Question 1" in text and "Good luck, <i>Student</i>" in text
    assert max(glyph["size"] for glyph in glyphs_of(out / "sheets.pdf")) == pytest.approx(30)


def test_marking_does_not_need_the_folder_of_templates(tmp_path):
    out = with_templates(tmp_path, {"sheet.html": EXTENDED % ""}, format="html")
    shutil.rmtree(tmp_path / "layout")
    answers = write_csv(tmp_path / "answers.csv", list(key_answers(out).values()))
    trendsheet.grade(out, answers)
    assert "01,<i>Student</i>,5,5,5" in (out / "results" / "marks.csv").read_text("utf-8-sig")


def test_a_page_cannot_load_a_file(tmp_path):
    Image.new("RGB", (9, 9)).save(tmp_path / "private.png")
    address = (tmp_path / "private.png").as_uri()
    tags = f'<img src="{address}"><a rel="attachment" href="{address}">file</a>'
    reader = PdfReader(with_templates(tmp_path, {"sheet.html": EXTENDED % tags}) / "sheets/01.pdf")
    assert not any(page.images for page in reader.pages)
    assert b"EmbeddedFile" not in (tmp_path / "out" / "sheets" / "01.pdf").read_bytes()


@pytest.mark.parametrize(
    ("name", "text", "told"),
    [
        ("sheet.html", "\n{% for %}", r"sheet.html, line 2: Expected an expression"),
        ("sheet.html", EXTENDED % "{{ exam.titel }}", r"sheet.html, line 2: .*titel"),
        ("sheet.html", EXTENDED % "{{ exam.seed }}", "seed"),
        ("sheet.html", EXTENDED % '{{ _("no.such") }}', "not a known message"),
        ("sheet.html", EXTENDED % "{{ exam.__class__.__name__ }}", "unsafe"),
        ("sheet.html", EXTENDED % "{{ script.questions[0].exercise.question }}", "unsafe"),
        ("sheet.html", '{% include "../exam.toml" %}', "no template ../exam.toml"),
        ("print.css", '{% include "print.css" %}', "includes itself"),
        ("shet.html", "", "Did you mean sheet.html"),
    ],
)
def test_a_fault_is_explained_and_nothing_is_issued(tmp_path, name, text, told):
    with pytest.raises(InputError, match=told):
        with_templates(tmp_path, {name: text}, format="html")
    assert not (tmp_path / "out" / "assignment.json").exists()
