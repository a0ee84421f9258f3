"""Errors, warnings and reasons, as an instructor reads them in each language."""

import csv
import re
import subprocess
import sys
from html import unescape
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markupsafe import escape

import trendsheet
from grader.paper.written import page_source
from templates.text.diagnostics import parsing, said
from templates.text.diagnostics.catalogue import entries
from templates.text.style import Style
from templates.text.words import Words

EN, AR, FA, FR = (Words(Style.of(code)) for code in ("en", "ar", "fa", "fr"))
HOSTILE = "<script>{n}`&. Remove it. 12"
LINE = 'seed = 7\n[[question]]\nkind = "least_squares"\n'
OWN = 'seed = 7\n[[question]]\nkind = "own"\ndata = [3, 5, 8]\ntask = "Go."\n[[question.step]]\n'
STEP = OWN + 'name = "b"\nask = "Find b."\n'


def plain(html):
    return unescape(re.sub("<[^>]+>", "", html))


def assert_is_arabic(*texts):
    """Latin words are left only in users' texts, in keys, and in names such as Moodle."""
    assert texts
    for text in texts:
        html = said(text, AR)
        ours = plain(re.sub(r"<(bdi|code)\b.*?</\1>", "", html))
        assert 'lang="en"' not in html and not re.search(r"\b(?!xlsx)[a-z]{2,}", ours), text


def build(folder, exam, roster=(("1", "Student 01"), ("2", "Student 02"))):
    (folder / "exam.toml").write_text(exam, encoding="utf-8")
    write_table(folder / "class.csv", [("id", "name"), *roster])
    roster = folder / "class.csv"
    return trendsheet.build(folder / "exam.toml", folder / "out", roster=roster, format="none")


def write_table(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def refusal(call, *arguments, **keywords):
    with pytest.raises(trendsheet.InputError) as caught:
        call(*arguments, **keywords)
    error = caught.value
    assert_is_arabic(error.place, error.cause, error.fix, str(error))
    return str(error)


@pytest.mark.parametrize(
    "exam",
    [
        "seed = 7",
        LINE + "n = 1",
        LINE + 'n = "many"',
        LINE + "data = 3",
        LINE + "slpoe = 2",
        LINE + 'coding = "odd"',
        LINE + "period = 0",
        LINE + "start = 100000",
        LINE + "labels = []",
        LINE + "tolerance = 1",
        LINE + 'data = [1, 2, 3]\nlabels = ["2003", "2001", "2002"]',
        LINE + 'data = "missing.csv"',
        LINE + 'ask = ["slope"',
        LINE + "story = sales",
        "deadline = 14/01/2027 10h30\n" + LINE,
        "date = 14/01/2027 10h30\n" + LINE,
        "date = 31/02/2027\n" + LINE,
        "date = 02/03/2027\n" + LINE,
        LINE.replace("least_squares", "smoothing") + "alpha = 3",
        LINE.replace("least_squares", "buys_ballot") + "n = 9",
        STEP + 'formula = "2t"',
        STEP + 'formula = "meen(y)"',
        STEP + 'formula = "b + 1"',
        STEP + 'formula = "1/(y[1] - 3)"',
    ],
)
def test_a_bad_exam_is_refused_in_arabic(tmp_path, exam):
    assert re.search("[ء-ي]", said(refusal(build, tmp_path, exam), AR))


@pytest.mark.parametrize("words", [EN, AR, FA, FR])
def test_a_users_text_stays_as_typed(tmp_path, words):
    errors = [
        refusal(build, tmp_path, LINE.replace("least_squares", HOSTILE)),
        refusal(build, tmp_path, LINE + f'coding = "{HOSTILE}"'),
        refusal(build, tmp_path, LINE, [(HOSTILE, "Student 01"), (HOSTILE, "Student 02")]),
    ]
    for html in (said(error, words) for error in errors):
        assert escape(repr(HOSTILE)) in html and "<script" not in html


def test_corrections_are_listed_and_refused_in_arabic(tmp_path):
    build(tmp_path, LINE)
    exam = f'title = "{HOSTILE}"\n{LINE}[marking]\nblank = 0.25'
    built = build(tmp_path, exam, [("1", "Student 03")])
    changes = list(map(str, built.changes))
    assert len(built.warnings) >= 3 and len(changes) == 2
    assert_is_arabic(*built.warnings, *changes)
    assert HOSTILE in plain(said(changes[0], AR))
    assert not re.search(r"trendsheet \w|roster|\[marking", said(" ".join(built.warnings), EN))
    assert "make a copy of the exam" in said(refusal(build, tmp_path, LINE + "n = 9"), EN)


@pytest.mark.parametrize("language", ["en", "fr", "fa"])
def test_review_is_in_arabic_whatever_the_exams_language(tmp_path, language):
    hand_in = '[hand_in]\ndeadline = 2027-01-14 10:00:00\ntimezone = "UTC"\nlate = 0.5'
    out = build(tmp_path, f'language = "{language}"\n{LINE}{hand_in}').folder
    rows = [
        ("student", "timestamp", "q1.slope", "remarks"),
        ("1", "2027-01-14 09:00", "1", ""),
        ("1", "2027-01-14 09:30", "dunno", "x"),
        ("2", "2027-01-15 09:00", "1 or 2", ""),
        (HOSTILE, "2027-01-14 09:00", "1", ""),
    ]
    graded = trendsheet.grade(out, write_table(tmp_path / "student list of the day.csv", rows))
    assert {"unknown", "duplicate", "late", "unreadable"} <= {row.kind for row in graded.review}
    assert_is_arabic(*graded.warnings, *(t for r in graded.review for t in (r.reason, r.source)))
    assert all("student list of the day.csv" in said(row.source, AR) for row in graded.review)


def test_decisions_and_exports_are_in_arabic(tmp_path):
    out = build(tmp_path, LINE).folder
    answers = write_table(tmp_path / "a.csv", [("student", "q1.slope"), ("1", "100")])
    trendsheet.grade(out, answers)
    for what, value in [("q1.slope", "99"), ("attempt", "5"), ("deadline", "x"), ("q9", "1")]:
        refusal(trendsheet.decide, out, "1", what, value)
    trendsheet.decide(out, "1", "q1.slope", "0.5")
    write_table(answers, [("student", "q1.slope"), ("1", "200")])
    (returned,) = (row for row in trendsheet.grade(out, answers).review if row.kind == "override")
    assert_is_arabic(returned.reason, returned.source)
    assert_is_arabic(*trendsheet.export(out, tmp_path / "quiz.zip", to="canvas").warnings)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (EN, "'x' cannot be used. It should be a list."),
        (AR, "لا يمكن استخدام 'x'. يجب أن تكون القيمة قائمة."),
        (FA, "'x' قابل استفاده نیست. مقدار باید فهرست باشد."),
        (FR, "'x' ne convient pas. Il faut une liste."),
    ],
)
def test_our_phrase_inside_another_is_translated(words, expected):
    text = "'x' cannot be used. It should be a list in square brackets."
    assert plain(said(text, words)) == expected


def test_a_scanned_page_is_named_without_its_id():
    page = SimpleNamespace(file="a.pdf", number_in_file=3, id="71563ad80061407ede9c-3")
    assert plain(said(page_source(page), AR)) == "a.pdf، الصفحة 3"


def test_counts_take_the_pages_digits_but_ids_and_what_is_typed_do_not():
    assert plain(said("student 12", FA)) == "دانشجو 12"
    assert plain(said("2024.csv, row 12", FA)) == "2024.csv، سطر ۱۲"
    assert '<code dir="ltr">period = 4</code>' in said("Set period = 4.", FA)
    assert "UTF-8" in said("Save it as UTF-8 text.", FA)
    assert "1000." in said("Chance gives such a fit in roughly 1 class in 1,000.", FR)


def test_a_users_text_runs_its_own_way():
    assert '<bdi dir="rtl">طالب ١</bdi>' in said("Remove the row of طالب ١.", EN)
    assert '<bdi dir="ltr">20-17</bdi>' in said("Remove the row of 20-17.", AR)


@pytest.mark.parametrize(
    "text",
    [
        "The moon is <b>made</b> of cheese. So they say.",
        "Remove the second column.",
        "Give up.",
        "It should be purple.",
        "student marks are not in the file",
        "the total follows from the rows",
        "Nobody knows if the class has a new name.",
        "Frobnicate widgets",
    ],
)
def test_no_loose_entry_takes_an_unknown_sentence(text):
    assert said(text, AR) == f'<span lang="en" dir="ltr">{escape(text)}</span>'
    assert said(text, EN) == escape(text)


def test_an_unknown_sentence_stays_english_among_known_ones():
    html = said("Remove the row of 7. This is new. Try again.", FR)
    english = '<span lang="en" dir="ltr">This is new.</span>'
    assert html == f"Supprimez la ligne de 7. {english} Réessayez."


def test_a_full_stop_in_a_files_name_ends_no_sentence():
    html = said("Dr. A. Name.csv mixes UTF-8 with Windows-1252. Check its accents and names.", AR)
    assert ">Dr. A. Name.csv</bdi>" in html and 'lang="en"' not in html


def test_answers_at_the_end_of_a_reason_are_not_read_as_ours():
    answers = "q1 = 3. Try again. Remove it."
    assert f">{answers}</bdi>" in said(f"It was not marked: {answers}", AR)


def test_a_list_of_a_whole_class_is_still_translated():
    ids = ", ".join(str(2027000 + k) for k in range(2000))
    assert_is_arabic(f"No longer on the roster, and kept because their sheets exist: {ids}.")


@pytest.mark.parametrize(
    "piece",
    ["it is missing, ", "a: ", " '", ' "', "' \\", "x. ", "a needs ", "1 for ", "In a, ", "It "],
)
@pytest.mark.parametrize("count", [40, 10_000])
def test_hostile_text_costs_bounded_work_and_loses_nothing(monkeypatch, piece, count):
    tried, match = [], parsing._Parser._filling
    monkeypatch.setattr(parsing._Parser, "_filling", lambda *a: tried.append(1) or match(*a))
    text = piece * count + "☃"
    assert plain(said(text, EN)) == text
    assert len(tried) < 250_000


LITERALS = sorted({part for entry in entries() for part in entry.literals})


@given(st.lists(st.sampled_from(LITERALS) | st.sampled_from([". ", ", ", "'<i>'", "<i>", "7"])))
def test_whatever_the_text_only_our_own_elements_come_out(pieces):
    for words in (EN, AR):
        html = said("".join(pieces), words)
        assert set(re.findall(r"</?(\w*)", html)) <= {"bdi", "code", "span"}


def test_the_catalogue_is_read_only_when_something_is_said():
    code = (
        "from templates.text.diagnostics import catalogue;"
        "print(catalogue.entries.cache_info().currsize)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "0"
