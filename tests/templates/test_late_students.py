import re

import pikepdf
import pytest

import trendsheet
from tests.support import need_pango, read_csv, write_roster
from tests.templates.printed import built, pages_of

EXAM = 'seed = 1\n[[question]]\nkind = "least_squares"\nask = ["sum_y"]\n'


def build(folder, students, exam=EXAM):
    """The text of the grid, and how many documents each stage had to make."""
    made = {}
    out = built(folder, exam, ["Student"] * students, progress=lambda s, _, n: made.update({s: n}))
    return pages_of(out / "marking-grid.pdf"), made


def variants(folder):
    return [row["variant"] for row in read_csv(folder / "out" / "key.csv")]


def test_a_late_student_is_printed_alone_and_added_to_the_grid(tmp_path):
    (before,), _ = build(tmp_path, 2)
    after, made = build(tmp_path, 3)
    assert made["Printing"] == 3
    assert after[0] == before
    assert [variant in after[1] for variant in variants(tmp_path)] == [False, False, True]


@pytest.mark.parametrize("change", ["tolerance", "damage"])
def test_a_grid_that_is_no_longer_right_is_printed_again(tmp_path, change):
    build(tmp_path, 1)
    if change == "damage":
        (tmp_path / "out" / "marking-grid.pdf").write_bytes(b"%PDF-1.7 cut short")
    rules = "[marking]\ntolerance = 0.5" if change == "tolerance" else ""
    (page,), _ = build(tmp_path, 2, EXAM + rules)
    assert all(variant in page for variant in variants(tmp_path))


def build_for(folder, ids, exam=EXAM, **options):
    """The folder, and how many items each stage had, with the warnings."""
    need_pango()
    folder.mkdir(exist_ok=True)
    (folder / "exam.toml").write_text(exam)
    roster, made = write_roster(folder / "roster.csv", ids), {}
    options["progress"] = lambda stage, _, count: made.update({stage: count})
    done = trendsheet.build(folder / "exam.toml", folder / "out", roster=roster, jobs=1, **options)
    made["warnings"] = " ".join(done.warnings)
    return folder / "out", made


def owners(file):
    """The id in each page's footer."""
    return [page and re.search(r"(s\d) · Variant", page)[1] for page in pages_of(file)]


@pytest.mark.parametrize("later", [["s1", "s2", "s3"], ["s2", "s1", "s3"], ["s3", "s2", "s1"]])
@pytest.mark.parametrize("two_sided", [False, True])
def test_the_class_files_follow_the_roster_wherever_the_late_student_stands(
    tmp_path, later, two_sided
):
    exam = f"two_sided = {str(two_sided).lower()}\n{EXAM}"
    build_for(tmp_path, ["s1", "s3"], exam)
    out, _ = build_for(tmp_path, later, exam)
    expected = [page for student in later for page in [student, ""][: 1 + two_sided]]
    assert owners(out / "sheets.pdf") == owners(out / "keys.pdf") == expected


def test_a_class_file_that_was_edited_or_is_now_two_sided_is_joined_anew(tmp_path):
    build_for(tmp_path, ["s1"])
    out, _ = build_for(tmp_path, ["s1", "s2"])
    with pikepdf.open(out / "sheets.pdf", allow_overwriting_input=True) as pdf:
        pdf.pages.reverse()
        pdf.save()
    with pikepdf.open(out / "marking-grid.pdf", allow_overwriting_input=True) as pdf:
        del pdf.pages[0]
        pdf.save()
    build_for(tmp_path, ["s1", "s2", "s3"])
    assert re.findall(r"· (s\d) ·", "".join(pages_of(out / "marking-grid.pdf"))) == [
        "s1",
        "s2",
        "s3",
    ]
    assert owners(out / "sheets.pdf") == ["s1", "s2", "s3"]
    build_for(tmp_path, ["s1", "s2", "s3"], f"two_sided = true\n{EXAM}")
    assert owners(out / "sheets.pdf") == ["s1", "", "s2", "", "s3", ""]


def test_the_class_file_holds_each_font_once(tmp_path):
    out, _ = build_for(tmp_path, ["s1", "s2"])
    with pikepdf.open(out / "sheets.pdf") as pdf:
        first, second = ({font.objgen for font in p.resources.Font.values()} for p in pdf.pages)
    assert first == second


def test_a_damaged_sheet_is_named(tmp_path):
    out, _ = build_for(tmp_path, ["s1"])
    (out / "sheets" / "s1.pdf").write_bytes(b"%PDF-1.7 cut short")
    with pytest.raises(trendsheet.InputError, match=r"(?s)s1\.pdf.*damaged.*Delete it"):
        build_for(tmp_path, ["s1", "s2"])


@pytest.mark.parametrize(
    ("change", "listed"), [("none", 1), ("edited key", 3), ("new rule", 3), ("no seal", 3)]
)
def test_only_the_late_student_is_listed_unless_the_old_rows_are_in_doubt(tmp_path, change, listed):
    ids = ["s1", "s2", "=s3"]
    out, _ = build_for(tmp_path / "late", ids[::2], format="none")
    if change == "edited key":
        (out / "key.csv").write_bytes((out / "key.csv").read_bytes().replace(b"sum_y", b"sum_x"))
    if change == "no seal":
        (out / ".listed").unlink()
    exam = EXAM + ("[marking]\ntolerance = 0.5" if change == "new rule" else "")
    _, made = build_for(tmp_path / "late", ids, exam, format="none")
    at_once, _ = build_for(tmp_path / "at once", ids, exam, format="none")
    assert made["Listing"] == listed
    for name in ("key.csv", "data.csv", "answers-template.csv", "answers-template.xlsx"):
        assert (out / name).read_bytes() == (at_once / name).read_bytes()


def test_keys_catch_up_with_a_tolerance_that_was_stored_without_printing(tmp_path):
    exam = (
        '[[question]]\nkind = "least_squares"\nask = ["slope"]\ndata = [4, 7, 9, 14, 15, 19, 20]\n'
    )
    wider = f"{exam}[marking]\ntolerance = 0.5"
    out, _ = build_for(tmp_path, ["s1"], exam)
    _, made = build_for(tmp_path, ["s1"], wider, format="none")
    assert "keys.pdf and its grid show the old windows" in made["warnings"]
    build_for(tmp_path, ["s1"], wider)
    assert "2.28 to 3.29" in pages_of(out / "keys.pdf")[0]  # 78 / 28 is 2.78 or 2.79.
