"""One class, saved in every way that answers come in, gets the same marks."""

import ctypes
import io
import shutil
import subprocess
import zipfile
from datetime import datetime
from fractions import Fraction

import openpyxl
import pypdfium2
import pytest
from pypdf import PdfWriter

from grader.paper.extra import can_scan
from tests.grader.classroom import FIELDS, IDS, RIGHT, Classroom, as_csv, as_xlsx, email
from tests.support import need_pango

# With b = 3 in place of 2.71, the trend and the forecast follow: 12.57 + 3t.
SLIP = {"q1.slope": "3.00", "q1.forecast.2": "27.57"}
SLIP_TREND = "3.57; 6.57; 9.57; 12.57; 15.57; 18.57; 21.57"
ANSWERS = {
    "00417": RIGHT,
    "00418": RIGHT | SLIP | {"q1.trend": SLIP_TREND},
    "00419": RIGHT | {"q1.intercept": "12.6", "q1.trend": "", "q1.forecast.2": "26 or 27"},
    "00420": dict.fromkeys(FIELDS, "") | {"q1.slope": "-2.71", "q1.direction": "falling"},
}
TOTALS = {"00417": 5, "00418": 4, "00419": Fraction(5, 2), "00420": 1}
ROWS = [[student, *answers.values()] for student, answers in ANSWERS.items()]
TABLE = [["student", *FIELDS], *ROWS]
TITLES = [f"{number}. Work it out\n({field})" for number, field in enumerate(FIELDS, 1)]
DEADLINE = '[hand_in]\ndeadline = 2025-03-04 15:00:00\ntimezone = "Europe/Paris"'
EASTERN = str.maketrans("0123456789.;", "٠١٢٣٤٥٦٧٨٩٫؛")
PERSIAN = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹/")


def respelt(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def as_number(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


def with_commas(rows):
    return respelt(rows, lambda cell: cell.replace(".", ","))


def cell_by_cell(answers):
    trend = {f"q1.trend.{k}": text for k, text in enumerate(answers["q1.trend"].split("; "), 1)}
    return {
        field: text for field, text in (answers | trend).items() if text and field != "q1.trend"
    }


def google(stamp, time, student, rows=ROWS, labels=("Score", "Feedback")):
    scores = ["-- / 0", ""][: len(labels)]
    titles = [each for t in (student, *TITLES) for each in (t, *(f"{t} [{x}]" for x in labels))]
    lines = [[time, "0.00 / 0", *(c for cell in row for c in (cell, *scores))] for row in rows]
    return as_csv([[stamp, "Total score", *titles], *lines], quoting=1)


def microsoft(start, points, student):
    titles = [each for t in (student, *TITLES) for each in (t, f"Points - {t}", f"Feedback - {t}")]
    times = datetime(2025, 3, 4, 14, 0), datetime(2025, 3, 4, 14, 30)
    lines = [
        [k, *times, "anonymous", None, 0, *(c for cell in row for c in (cell, 0, None))]
        for k, row in enumerate(ROWS, 417)
    ]
    return as_xlsx([[*start, points, *titles], *reversed(lines)])


def moodle(people, completed, time, words):
    asked = [f"{word} {number}" for number in range(1, 6) for word in words]
    lines = [
        ["01", "Student", email(student), "Finished", time, "0.00"]
        + [cell for title, text in zip(TITLES, texts, strict=True) for cell in (title, text or "-")]
        for student, *texts in respelt(ROWS, lambda cell: f"'{cell}" if cell[:1] == "-" else cell)
    ]
    return "\ufeff" + as_csv([[*people, completed, "Grade/5.00", *asked], *lines])


def canvas():
    people = ["name", "id", "sis_id", "section", "section_id", "section_sis_id", "submitted"]
    asked = [cell for k, title in enumerate(TITLES, 901) for cell in (f"{k}: {title}", "1.0")]
    lines = [
        [
            *("", 419 - k, student, "A", 3, "", "2025-03-04 13:30:00 UTC", 1),
            *(cell for text in texts for cell in (text, "0.0")),
            *(0, 5, "0.0"),
        ]
        for k, (student, *texts) in enumerate(ROWS)
    ]
    return as_csv([[*people, "attempt", *asked, "n correct", "n incorrect", "score"], *lines])


def script(answers):
    return "".join(f"{field} = {text}\r\n" for field, text in answers.items())


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


PER_ANSWER = [[s, f, text] for s in ANSWERS for f, text in cell_by_cell(ANSWERS[s]).items()]
NUMBERS = respelt(ROWS, as_number)
FILES = {
    "plain.csv": as_csv(TABLE),
    "marked.csv": as_csv(TABLE).encode("utf-8-sig"),
    "old-mac.csv": as_csv(TABLE, lineterminator="\r"),
    "tabs.tsv": as_csv(TABLE, "\t"),
    "unicode.txt": as_csv(TABLE, "\t").encode("utf-16"),
    "unmarked-utf-16.csv": as_csv(TABLE).encode("utf-16-be"),
    "sep.csv": "sep=;\r\n" + as_csv(TABLE, ";"),
    "spaces.csv": "\n".join(", ".join(f'"{cell}" ' for cell in row) for row in TABLE),
    "1252.csv": as_csv([["Numéro d’étudiant", *FIELDS], *with_commas(ROWS)], ";").encode("cp1252"),
    "1256.csv": as_csv([["الرقم الجامعي", *FIELDS], *ROWS]).encode("cp1256"),
    "arabic-digits.csv": as_csv([TABLE[0], *respelt(ROWS, lambda c: c.translate(EASTERN))]),
    "persian.csv": as_csv(
        [["شماره دانشجویی", *FIELDS], *respelt(ROWS, lambda c: c.translate(PERSIAN))]
    ),
    "titles.csv": as_csv(
        [["Quiz 1"], ["Student", "answers"], [], *TABLE[:3], ["", ""], *TABLE[3:]]
    ),
    "capitals.csv": as_csv(respelt(TABLE, str.upper)),
    "underscores.csv": as_csv([[name.replace(".", "_") for name in TABLE[0]], *ROWS]),
    "extra-columns.csv": as_csv([["Room", *TABLE[0], "Notes"], *(["B", *r, "ok"] for r in ROWS)]),
    "emails.csv": as_csv([["E-mail", *FIELDS], *([email(s).upper(), *r] for s, *r in ROWS)]),
    "per-answer.csv": as_csv(
        [["Student", "Field", "Answer"], *sorted(PER_ANSWER, key=lambda r: r[1])]
    ),
    "question-and-part.csv": as_csv(
        [
            ["id", "question", "part", "response"],
            *([s, *f.split(".", 1), t] for s, f, t in PER_ANSWER),
        ]
    ),
    "text.xlsx": as_xlsx(TABLE),
    "numbers.xlsx": as_xlsx([["Quiz 1"], [], TABLE[0], *NUMBERS], {"C5": "0.00"}),
    "sheet-per-group.xlsx": as_xlsx(TABLE[:3], Second=[TABLE[0], *ROWS[2:]], Notes=[["Room 4"]]),
    "google.csv": google("Timestamp", "2025/03/04 2:05:09 PM GMT+1", "Your student ID"),
    "google-fr.csv": google(
        "Horodateur",
        "2025/03/04 2:05:09 PM UTC+1",
        "Numéro d'étudiant",
        with_commas(ROWS),
        ("Score", "Commentaires"),
    ),
    "google-ar.csv": google(
        "طابع زمني",
        "2025/03/04 4:05:09 م غرينتش+3",
        "الرقم الجامعي",
        ROWS,
        ("النتيجة", "التعليقات"),
    ),
    "google-sheet.csv": google("Timestamp", "3/4/2025 14:05:09", "Student number", labels=()),
    "microsoft.xlsx": microsoft(
        ["ID", "Start time", "Completion time", "Email", "Name"], "Total points", "Student ID"
    ),
    "microsoft-fr.xlsx": microsoft(
        ["ID", "Heure de début", "Heure de fin", "Adresse de messagerie", "Nom"],
        "Total des points",
        "Matricule",
    ),
    "moodle.csv": moodle(
        ["Last name", "First name", "Email address", "State"],
        "Completed",
        "4 March 2025  2:05 PM",
        ("Question", "Response"),
    ),
    "moodle-fr.csv": moodle(
        ["Nom de famille", "Prénom", "Adresse de courriel", "État"],
        "Terminé",
        "4 mars 2025 14:05",
        ("Question", "Réponse"),
    ),
    "canvas.csv": canvas(),
    "text-files.zip": zipped(
        {f"class/{s}.txt": script(a) for s, a in ANSWERS.items()} | {"__MACOSX/._a.txt": "\0"}
    ),
    "named-inside.zip": zipped(
        {f"{k}.txt": f"Student ID: {s}\n\n{script(ANSWERS[s])}" for k, s in enumerate(ANSWERS)}
    ),
    "moodle-uploads.zip": zipped(
        {f"Student {s[-2:]}_9_assignsubmission_file/a.txt": script(a) for s, a in ANSWERS.items()}
    ),
}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("class"), DEADLINE)


@pytest.fixture(scope="module")
def usual(room):
    return outcome(room, room.file("usual.csv", as_csv(TABLE)))


def outcome(room, answers):
    assert room.totals(answers) == TOTALS
    assert room.review() == [("unreadable", "00419")]
    details = [(r["student"], r["field"], r["verdict"], r["points"]) for r in room.table("details")]
    return room.table("marks"), details


@pytest.mark.parametrize("name", FILES)
def test_a_file(room, usual, name):
    assert outcome(room, room.file(name, FILES[name])) == usual


def test_variant_codes_in_place_of_ids(room, usual):
    rows = [["Variant code", *FIELDS], *([room.codes()[s].lower(), *r] for s, *r in ROWS)]
    assert outcome(room, as_csv(rows)) == usual


def test_a_file_for_each_part_of_the_exam(room, usual):
    first = room.file("first.csv", as_csv(row[:3] for row in TABLE))
    second = room.file("second.xlsx", as_xlsx([[row[0], *row[3:]] for row in TABLE]))
    assert outcome(room, [first, second]) == usual


def test_headings_that_need_a_mapping(room):
    rows = [["Who?", "Find a", "Find b", "Up or down", *FIELDS[3:]], *ROWS]
    columns = {"who": "student", "Find a": FIELDS[0], "find B": FIELDS[1], "down": FIELDS[2]}
    assert room.totals(as_csv(rows), columns=columns) == TOTALS


def typed_in(room):
    book = openpyxl.load_workbook(room.out / "answers-template.xlsx")
    header, *rows = book.active.rows
    for row in rows:
        answers = cell_by_cell(ANSWERS.get(row[0].value, {"q1.trend": ""}))
        for heading, cell in zip(header, row, strict=True):
            cell.value = answers.get(heading.value, cell.value)
    book.save(room.folder / "typed.xlsx")
    return room.folder / "typed.xlsx"


def test_the_workbook_for_typing(room, usual):
    assert outcome(room, typed_in(room)) == usual


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize(
    "target",
    [
        "xlsx",
        "csv:Text - txt - csv (StarCalc):59,34,1",
        "csv:Text - txt - csv (StarCalc):9,34,65535",
    ],
)
def test_as_libreoffice_saves_it(room, usual, tmp_path, target):
    sources = [typed_in(room), room.file("numbers.xlsx", FILES["numbers.xlsx"])]
    profile = f"-env:UserInstallation={(room.folder / 'office').as_uri()}"
    command = ["soffice", profile, "--convert-to", target, "--outdir", tmp_path, *sources]
    subprocess.run(command, check=True, capture_output=True)
    assert [outcome(room, saved) for saved in tmp_path.iterdir()] == [usual, usual]


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    need_pango()
    return Classroom(tmp_path_factory.mktemp("forms"), "fillable = true", format="pdf")


def filled_by_pypdf(sheet, answers):
    writer, content = PdfWriter(clone_from=sheet), io.BytesIO()
    writer.update_page_form_field_values(
        None, answers | {"q1.direction": f"/{answers['q1.direction']}"}
    )
    writer.write(content)
    return content.getvalue()


def filled_by_pdfium(sheet, answers):
    """With clicks and keys, in the engine of Chrome's and Edge's viewers."""
    document, content, raw = pypdfium2.PdfDocument(sheet), io.BytesIO(), pypdfium2.raw
    document.init_forms()
    form, page = document.formenv, document[0]
    for widget in (each.get_object() for each in PdfWriter(clone_from=sheet).pages[0]["/Annots"]):
        left, bottom, right, top = widget["/Rect"]
        text = answers.get(widget.get("/TU"), "")
        if text or f"/{answers['q1.direction']}" in widget["/AP"]["/N"]:
            middle = ctypes.c_double((left + right) / 2), ctypes.c_double((bottom + top) / 2)
            for event in (raw.FORM_OnMouseMove, raw.FORM_OnLButtonDown, raw.FORM_OnLButtonUp):
                event(form, page, 0, *middle)
            for char in text:
                raw.FORM_OnChar(form, page, ord(char), 0)
    raw.FORM_ForceToKillFocus(form)
    document.save(content)
    document.close()
    return content.getvalue()


@pytest.mark.parametrize("fill", [filled_by_pypdf, filled_by_pdfium])
def test_returned_pdf_forms_however_they_are_named(printed, usual, fill):
    files = {
        f"my homework ({k}).pdf": fill(
            printed.out / "sheets" / f"{s}.pdf", cell_by_cell(ANSWERS[s])
        )
        for k, s in enumerate(ANSWERS)
    }
    paths = [printed.file(f"{fill.__name__}/{name}", content) for name, content in files.items()]
    for answers in (paths, paths[0].parent, printed.file("forms.zip", zipped(files))):
        assert outcome(printed, answers) == usual


def test_pdfs_that_cannot_be_marked_reach_their_students_and_stop_nobody(printed):
    sheets = {student: printed.out / "sheets" / f"{student}.pdf" for student in IDS}
    flattened, content = PdfWriter(clone_from=sheets["00419"]), io.BytesIO()
    flattened.remove_annotations(None)
    del flattened.root_object["/AcroForm"]
    flattened.write(content)
    files = {
        "a.pdf": filled_by_pypdf(sheets["00417"], cell_by_cell(RIGHT)),
        "00418.pdf": sheets["00418"].read_bytes()[:900],
        "printed.pdf": content.getvalue(),
        "unsaved.pdf": sheets["00420"].read_bytes(),
        "photo.jpg": b"\xff\xd8",
    }
    assert printed.totals(printed.file("mixed.zip", zipped(files))) == {"00417": 5}
    reasons = {item.student: item.reason for item in printed.graded.review}
    as_scans = ("not placed", "damaged") if can_scan() else ("no form", "trendsheet[scan]")
    expected = {"00418": "damaged", "00419": as_scans[0], "00420": "empty", "": as_scans[1]}
    assert {
        student: words in reasons[student] for student, words in expected.items()
    } == dict.fromkeys(reasons, True)
    assert [printed.status(student) for student in IDS[1:]] == [*["review"] * 3, "absent"]
