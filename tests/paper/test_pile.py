"""From printed sheets, through a made-up scanner and phone, to pages, scripts and boxes."""

import base64
import io
import shutil
import struct
import subprocess
import sys
import zlib

import numpy as np
import pikepdf
import pytest
from PIL import Image

import trendsheet
from examples.paper.capture_devices import in_one_file, photo, saved, scan
from examples.paper.capturing import papers
from examples.paper.hand import ARABIC_INDIC, PenHand, put, tick
from generator.assignment import read_assignment
from generator.errors import InputError
from generator.workers import Workers
from grader.paper.boxes import Seen
from grader.paper.handwriting import reader
from grader.paper.pile import captures, examining
from grader.paper.pile.copies import copies_of_versions
from grader.paper.pile.intake import take_in
from grader.paper.pile.model import Box, Page, Placement
from grader.paper.pile.reading import read_pile
from grader.paper.pile.sorting import load_pile
from grader.paper.pile.store import box_picture
from tests.support import need_pango, write_roster

EXAM = """
seed = 3
working_space = { q1 = 60 }
[[question]]
kind = "least_squares"
n = 5
ask = ["intercept", "slope", "direction", "trend"]
[[question]]
kind = "least_squares"
n = 5
ask = ["slope", "equation"]
"""
FORM = "scannable = true\nfillable = true\n"
ANSWERS = {"q1.slope": "-24.5", "q1.trend.2": "307", "q1.trend.3": "46.25", "q2.slope": "8.3"}
# 96 by 64 pixels, white with a black corner. The reader of HEIC files cannot write one.
HEIC = (
    "AAAAHGZ0eXBoZWljAAAAAG1pZjFoZWljbWlhZgAAAVZtZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAA"
    "AAAAAAAAACJpbG9jAAAAAERAAAEAAQAAAAABegABAAAAAAAAAB0AAAAjaWluZgAAAAAAAQAAABVpbmZlAgAAAAABAABo"
    "dmMxAAAAAA5waXRtAAAAAAABAAAA1mlwcnAAAAC3aXBjbwAAAHhodmNDAQNwAAAAkAAAAAAAHvAA/P34+AAADwNgAAEA"
    "GEABDAH//wNwAAADAJAAAAMAAAMAHroCQGEAAQArQgEBA3AAAAMAkAAAAwAAAwAeoDCBBZbqSSmubgIaDAgAAAMAyAAA"
    "AwAIQGIAAQAHRAHBcrAiQAAAABNjb2xybmNseAABAA0ABoAAAAAUaXNwZQAAAAAAAABgAAAAQAAAABBwaXhpAAAAAAMI"
    "CAgAAAAXaXBtYQAAAAAAAAABAAEEgQIDBAAAACVtZGF0AAAAGSgBrxmA9wHgT//0clvLP5mMy3j9ZXclqzg="
)


class Course:
    def __init__(self, folder):
        self.out, self.rng = folder / "out", np.random.default_rng(15)

    @classmethod
    def built(cls, folder, exam, **options):
        need_pango()
        folder.mkdir(exist_ok=True)
        (folder / "exam.toml").write_text(exam)
        options = options or {"roster": write_roster(folder / "roster.csv", ["01", "02", "03"])}
        trendsheet.build(folder / "exam.toml", folder / "out", **options)
        return cls(folder)

    def variant(self, student):
        return next(r.variant for r in read_assignment(self.out).students if r.id == student)

    def written(self, student, answers=ANSWERS, form=None):
        pages = papers(self.out / "sheets" / f"{student}.pdf", form)
        for page in pages:
            for name in (name for name in answers if name in page.frames):
                ink = tick(self.rng, "cross") if "=" in name else self.hand(answers[name])
                page.write(name, ink, self.rng)
        return pages

    def hand(self, text):
        return PenHand().write(text, self.rng)

    def scans(self, *pages):
        return in_one_file(scan(page.picture, self.rng) for page in pages)

    def read(self, *contents, placements=None, workers=None):
        assignment, placements = read_assignment(self.out), placements or {}
        files = [take_in(self.out, f"scan{k}", each) for k, each in enumerate(contents, 8)]
        read_pile(self.out, assignment, files, placements, workers or Workers())
        return load_pile(self.out, assignment, files, placements)


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    return Course.built(tmp_path_factory.mktemp("issued"), FORM + EXAM).out.parent


@pytest.fixture
def course(issued, tmp_path):
    return Course(shutil.copytree(issued, tmp_path / "course"))


def readings(script):
    boxes = (box for _, box in script.answers.values())
    return {box.name: box.seen.text for box in boxes if box.seen.kind != "blank"}


def doubts(page):
    return {box.name: box.doubt for box in page.boxes if box.doubt}


def test_pages_in_any_order_and_format_reach_their_students(course):
    rng, answers = course.rng, {**ANSWERS, "q1.direction=falling": ""}
    (a1, a2), (b1, b2) = course.written("01", answers), course.written("02")
    b2.picture[:230, :140] = 255  # A corner with its mark is torn off.
    back = scan(np.full_like(a1.picture, 255), rng)
    pile = course.read(
        in_one_file([scan(a2.picture, rng, 150), back]),
        saved(photo(a1.picture, rng)),
        in_one_file([back, scan(b2.picture, rng, 300, on_letter=True)], "tiff", is_bilevel=True),
        in_one_file([scan(b1.picture, rng)], is_bilevel=True),
        workers=Workers(2),
    )
    assert [(page.file, page.state, page.number) for page in pile.pages] == [
        *(("scan8", "placed", 2), ("scan8", "blank", 0), ("scan9", "placed", 1)),
        *(("scan10", "blank", 0), ("scan10", "placed", 2), ("scan11", "placed", 1)),
    ]
    first, second = pile.scripts
    assert (first.student, readings(first)) == ("01", {**ANSWERS, "q1.direction": "falling"})
    assert (second.student, readings(second)) == ("02", ANSWERS)
    assert pile.absent == ["03"] and not first.missing
    page, box = first.answers["q1.slope"]
    assert np.abs(np.subtract(box.place, a1.frames["q1.slope"])).max() <= 8
    assert Image.open(io.BytesIO(box_picture(course.out, page, box))).size == (288, 116)
    assert not list(course.out.glob("pile/*/original"))


def test_a_hidden_or_cut_off_box_is_no_blank_and_a_correction_is_noticed(course):
    first, second = course.written("01", {"q1.intercept": "12.5"})
    left, top, *_ = first.frames["q1.intercept"]
    put(first.picture, course.hand("13"), left - 150, top - 30)
    left, top, *_ = first.frames["q1.trend.1"]
    put(first.picture, course.hand("49"), left - 90, top + 10)  # Working, in the next cell.
    left, top, right, bottom = second.frames["q2.slope"]
    second.picture[top - 6 : bottom + 2, left - 10 : right - 40] = 255  # A slip of paper.
    cut = first.picture[: first.frames["q1.trend.5"][1] + 30]
    pile = course.read(course.scans(first, second), saved(cut, "png"))
    written, hidden, cut_off = pile.pages
    assert doubts(written) == {"q1.intercept": "ink_beside"}
    assert doubts(hidden)["q2.slope"] == doubts(cut_off)["q1.trend.5"] == "not_found"
    seen = {name: box.seen for name, (_, box) in pile.scripts[0].answers.items()}
    assert seen["q2.slope"] == cut_off.boxes[-1].seen == Seen("other")
    assert seen["q1.intercept"] == Seen("number", "12.5", is_confident=False)
    assert seen["q1.trend.1"] == Seen("blank", is_confident=True)


def test_no_row_of_a_long_table_is_taken_for_the_next(tmp_path):
    """In black and white, the table's thin lines are lost and little else tells its rows apart."""
    exam = FORM + '[[question]]\nkind = "seasonal"\nn = 16\nask = ["trend"]'
    course = Course.built(tmp_path, exam, variants=1)
    answers = {f"q1.trend.{row}": f"{20 + 2 * row}" for row in range(1, 17) if row % 3}
    pages = [page for _ in range(3) for page in course.written("A", answers)]
    pictures = [scan(page.picture, course.rng, 150) for page in pages]
    read = course.read(in_one_file(pictures, is_bilevel=True)).pages
    cells = [box for page in read for box in page.boxes if box.name.startswith("q1.trend")]
    assert len(cells) == 48 and not any(box.doubt for box in cells)
    assert [box.seen.kind != "blank" for box in cells] == [box.name in answers for box in cells]


def test_doubled_missing_and_foreign_pages_are_told_apart(course, tmp_path):
    (page, _), (other, _) = course.written("01"), course.written("01", {"q1.slope": "-24.5"})
    foreign, _ = Course.built(tmp_path / "other", FORM + EXAM.replace("3", "4")).written("01")
    both = np.hstack([page.picture, course.written("02")[0].picture])
    rough = np.full_like(page.picture, 255)
    put(rough, course.hand("12.5"), 500, 900)
    again = saved(photo(page.picture, course.rng))
    pile = course.read(course.scans(other, page, foreign), again, saved(both), saved(rough))
    assert [(each.state, each.is_same_paper) for each in pile.pages] == [
        *(("doubled", False), ("placed", False), ("foreign", False), ("doubled", True)),
        *(("unplaceable", False), ("unplaceable", False)),
    ]
    (script,) = pile.scripts
    assert (script.missing, script.missing_fields) == ([2], ["q2.slope", "q2.equation"])
    assert script.rivals == [pile.pages[0]] and script.rivals[0].twin == pile.pages[1].id


def test_the_code_of_a_paper_underneath_places_nothing(course):
    (top, _), (under, _) = course.written("01"), course.written("02")
    top.picture[:170, 700:1000] = top.picture[-170:, 700:1000] = 255
    under.picture[:, :140] = under.picture[:, -140:] = 255
    (page,) = course.read(saved(np.vstack([under.picture[:175], top.picture]))).pages
    assert page.state == "unplaceable"


def test_sheets_from_before_a_correction_and_a_new_id_are_still_read(course):
    old = course.written("01")
    folder = course.out.parent
    (folder / "roster.csv").write_text("id,name,former id\n10,Student 01,01\n")
    corrected = f'{FORM}instructions = "No phones.\\nNo notes."\n{EXAM}'
    Course.built(folder, corrected, roster=folder / "roster.csv")
    (script,) = course.read(course.scans(*old)).scripts
    assert (script.student, readings(script)) == ("10", ANSWERS)


def test_a_page_with_no_code_is_placed_by_hand(course):
    page, second = course.written("02")
    page.picture[:170] = page.picture[-170:] = 255
    second.picture[:] = np.fliplr(second.picture)  # Nothing matches a mirror image.
    second.picture[:170] = second.picture[-170:] = 255
    content = saved(photo(page.picture, course.rng)), saved(second.picture), course.scans(page)
    ids = [each.id for each in course.read(*content).in_state("unplaceable")]
    places = Placement(course.variant("02"), 1), Placement(course.variant("02"), 2), Placement()
    pile = course.read(*content, placements=dict(zip(ids, places, strict=True)))
    assert [each.state for each in pile.pages] == ["placed", "placed", "set_aside"]
    (script,) = pile.scripts
    assert readings(script) == {**ANSWERS, "q2.slope": "", "q2.equation": ""}
    assert doubts(script.pages[1]) == {"q2.slope": "whole_page", "q2.equation": "whole_page"}
    # Placed as the wrong page, none of its ink is taken for that page's answers.
    (script,) = course.read(content[0], placements={ids[0]: places[1]}).scripts
    assert set(doubts(script.pages[0]).values()) == {"whole_page"}


@pytest.mark.parametrize("later", ["", "scannable = true\n"])
def test_a_sheet_with_no_marks_is_placed_by_hand(tmp_path, later):
    roster = write_roster(tmp_path / "roster.csv", ["01"])
    form = Course.built(tmp_path / "form", f"fillable = true\n{EXAM}", roster=roster)
    course = Course.built(tmp_path / "plain", EXAM, roster=roster)
    # A form has only its last tick in the same place.
    answers = {**ANSWERS, "q1.direction=flat": ""}
    content = course.scans(course.written("01", answers, form.out / "sheets/01.pdf")[0])
    Course.built(tmp_path / "plain", later + EXAM, roster=roster)
    (page,) = course.read(content).pages
    assert (page.state, page.variant, page.number) == ("unplaceable", course.variant("01"), 1)
    (script,) = course.read(content, placements={page.id: Placement(page.variant, 1)}).scripts
    assert {**readings(script), "q2.slope": "8.3"} == {**ANSWERS, "q1.direction": "flat"}
    assert (script.missing, script.missing_fields) == ([2], ["q2.slope", "q2.equation"])


def test_photocopies_are_held_together_by_their_ids_and_then_by_their_order(tmp_path):
    course = Course.built(tmp_path, FORM + EXAM, variants=1)
    copies = [course.written("A", {"student": id, "q2.slope": id[0]}) for id in ("4725", "3058")]
    for (_, second), id in zip(copies, ("4725", "3058"), strict=True):
        put(second.picture, course.hand(id), 1200, 85)
    (a1, a2), (b1, b2), (c1, c2) = *copies, course.written("A", {"student": "62", "q2.slope": "6"})
    pile = course.read(course.scans(a1, b2, c1, c2, b1, a2))
    found = [(s.student, readings(s), len(s.pages), s.is_held_together) for s in pile.scripts]
    assert found == [
        ("4725", {"q2.slope": "4"}, 2, True),
        ("3058", {"q2.slope": "3"}, 2, True),
        ("62", {"q2.slope": "6"}, 2, False),
    ]


@pytest.mark.parametrize("unclear", [Seen("number", "4725"), Seen("eastern"), Seen("other")])
def test_a_page_with_an_unclear_id_does_not_join_its_neighbour(tmp_path, unclear):
    def page(number, seen):
        box = Box(name="student", kind="number", seen=seen)
        return Page(id=f"a-{number}", state="placed", variant="A", number=number, boxes=(box,))

    for first in (Seen("number", "3058", True), Seen("number", "3058"), Seen("eastern")):
        assert len(copies_of_versions(tmp_path, [page(1, first), page(2, unclear)], {})) == 2


def test_no_number_is_trusted_on_a_page_in_eastern_digits(course):
    page, _ = course.written("01", {"q1.slope": "17"})
    for number in range(1, 6):
        ink = PenHand(ARABIC_INDIC).write("870", course.rng)
        page.write(f"q1.trend.{number}", ink, course.rng)
    (script,) = course.read(course.scans(page)).scripts
    assert script.answers["q1.slope"][1].seen == Seen("eastern")


def test_a_page_that_is_placed_against_its_own_code_is_shown_whole(course):
    content = course.scans(course.written("01")[0])
    (page,) = course.read(content).pages
    (page,) = course.read(content, placements={page.id: Placement(course.variant("02"), 1)}).pages
    assert set(doubts(page).values()) == {"whole_page"}


@pytest.mark.parametrize("imported", [(captures, "count_pages"), (examining, "Sheets")])
def test_an_extra_that_does_not_load_is_named(course, monkeypatch, imported):
    monkeypatch.delattr(*imported)
    with pytest.raises(InputError, match=r"trendsheet\[scan\].* cannot be loaded.*pip install"):
        course.read(b"a picture")


def jbig2_pdf(picture):
    """JBIG2 may hold a fax's coding, which Pillow can write (ITU-T T.88, 7.4.6)."""
    fax = Image.open(
        io.BytesIO(saved(picture < 150, "tiff", compression="group4", strip_size=2**30))
    )
    fax.fp.seek(fax.tag_v2[273][0])
    size = struct.pack(">II", *fax.size)
    page, region = size + bytes(11), size + bytes(9) + b"\1" + fax.fp.read(fax.tag_v2[279][0])
    segments = enumerate([(48, page), (38, region)])
    data = b"".join(struct.pack(">IBBBI", k, kind, 0, 1, len(s)) + s for k, (kind, s) in segments)
    pdf = pikepdf.open(io.BytesIO(in_one_file([picture], is_bilevel=True)))
    pdf.pages[0].Resources.XObject.image.write(data, filter=pikepdf.Name.JBIG2Decode)
    pdf.save(buffer := io.BytesIO())
    return buffer.getvalue()


def test_rarer_codings_are_read(course):
    picture = course.written("01")[1].picture
    fax = saved(picture[::2], "tiff", dpi=(204, 102))
    deep = saved(picture.astype(np.uint16) * 257, "png")
    clear = saved(np.dstack([0 * picture, 255 - picture]), "png")
    *pages, heic = course.read(jbig2_pdf(picture), fax, deep, clear, base64.b64decode(HEIC)).pages
    assert [page.boxes[0].seen.text for page in pages] == ["8.3"] * 4
    corner = np.asarray(Image.open(course.out / heic.picture))
    assert corner.shape == (64, 96) and corner[8, 8] < 30 and corner[50, 80] > 225


def png_that_claims(width, height):
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    small = saved(np.zeros((4, 4), np.uint8), "png")
    return small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:]


def test_what_is_too_large_or_damaged_is_refused_and_stops_nothing(course):
    good = course.scans(*course.written("01")[:1] * 4)
    pdf = pikepdf.open(io.BytesIO(good))
    pictures = [page.Resources.XObject.image for page in pdf.pages]
    pdf.pages[0].MediaBox = [0, 0, 14000, 14000]
    pictures[1].Width = pictures[1].Height = 30000
    pictures[2].write(b"not a picture", filter=pikepdf.Name.DCTDecode)
    pdf.save(mixed := io.BytesIO())
    pdf.save(locked := io.BytesIO(), encryption=pikepdf.Encryption(user="secret"))
    jpeg = saved(course.written("02")[0].picture)
    bad = [png_that_claims(9000, 9000), png_that_claims(10**5, 10**5), jpeg[:9000], good[:900], b""]
    pile = course.read(mixed.getvalue(), locked.getvalue(), *bad)
    words = [
        "metres",
        "megapixels",
        "damaged",
        "",
        "password",
        *["megapixels"] * 2,
        *["damaged"] * 3,
    ]
    for page, word in zip(pile.pages, words, strict=True):
        assert word in page.reason and page.state == ("refused" if word else "placed")


def test_a_killed_run_resumes_and_only_a_new_reader_reads_again(course, monkeypatch):
    content, examined = course.scans(*course.written("01")), []
    by_code, again = examining.Examiner.by_code, examining.Examiner.again

    def counted(examiner, page, picture):
        examined.append(page[-1])
        if examined == ["1", "2"]:
            raise KeyboardInterrupt
        return by_code(examiner, page, picture)

    monkeypatch.setattr(examining.Examiner, "by_code", counted)
    monkeypatch.setattr(examining.Examiner, "again", lambda *a: examined.append("+") or again(*a))
    with pytest.raises(KeyboardInterrupt):
        course.read(content)
    course.read(content)
    assert [page.file for page in course.read(b"", content).pages[1:]] == ["scan9"] * 2
    assert examined == ["1", "2", "2"]
    monkeypatch.setattr(reader, "RULES", reader.RULES + 1)
    assert readings(course.read(content).scripts[0]) == ANSWERS
    assert examined[3:] == ["+", "+"]


def test_a_stored_pile_loads_without_the_extra(course):
    page, _ = course.written("01")
    course.read(course.scans(page, page))
    program = f"""
import sys
sys.modules.update(dict.fromkeys(["cv2", "onnxruntime", "pypdfium2", "rapidocr", "zxingcpp"]))
from pathlib import Path
from generator.assignment import read_assignment
from generator.workers import Workers
from grader.paper.pile import reading, sorting, store
out = Path({str(course.out)!r})
reading.read_pile(out, read_assignment(out), store.stored_files(out), {{}}, Workers())
pile = sorting.load_pile(out, read_assignment(out))
page, box = pile.scripts[0].answers["q1.slope"]
(twin,) = pile.in_state("doubled")
print(box.seen.text, twin.is_same_paper, store.box_picture(out, page, box)[:2])
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "-24.5 True b'\\xff\\xd8'\n", done.stderr
