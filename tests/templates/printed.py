"""Building an exam, and reading its PDFs back."""

import pdfplumber

import trendsheet
from tests.support import need_pango, write_csv

FALLING = """
[[question]]
kind = "least_squares"
data = [12, 5, -3, -9, -20, -26, -35]
"""


def built(folder, exam, names=None, **options):
    """The folder that this exam is built into, for a student 01, 02, ... of each name."""
    if options.get("format", "pdf") == "pdf":
        need_pango()
    (folder / "exam.toml").write_text(exam, encoding="utf-8")
    if "variants" not in options:
        rows = [{"id": f"{k:02}", "name": name} for k, name in enumerate(names or ["Student"], 1)]
        options["roster"] = write_csv(folder / "roster.csv", rows)
    return trendsheet.build(folder / "exam.toml", folder / "out", jobs=1, **options).folder


def pages_of(path):
    with pdfplumber.open(path) as pdf:
        return [page.extract_text() for page in pdf.pages]


def glyphs_of(path):
    with pdfplumber.open(path) as pdf:
        return [char for page in pdf.pages for char in page.chars]


def lines_from_the_left(path):
    """The glyphs on each baseline, sorted by where they stand on the page. No spaces."""
    lines = {}
    for glyph in glyphs_of(path):
        if glyph["text"].strip() and glyph["width"] > 0:
            baseline = glyph["page_number"], round(glyph["matrix"][5], 1)
            lines.setdefault(baseline, []).append((glyph["x0"], glyph["text"]))
    return ["".join(text for _, text in sorted(line)) for line in lines.values()]
