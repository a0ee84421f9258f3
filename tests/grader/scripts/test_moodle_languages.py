"""The Responses report as each language pack words it. The line is 12.57 + 2.79t."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

import pytest
from babel.dates import format_date

import trendsheet
from generator.exam.hand_in import HandIn
from grader.scripts.formats.times import read_time
from tests.grader.classroom import Classroom, as_csv
from tests.lms_support import SALES, built, to_moodle
from tests.support import read_csv

RIGHT, WRONG, BLANK = ("12.57", "2.79"), ("50", "60"), ("", "")
DUE = {"deadline": "2027-03-04T12:00:00Z", "late": 0.5}


@dataclass(frozen=True)
class Pack:
    people: str
    attempt: str
    question: str
    states: str  # Finished, in progress, overdue, never submitted.
    times: tuple[str, str]  # Before the deadline, and after it.
    part: str = "part {}: {}"


PACKS = {
    "en": Pack(
        "Last name|First name|ID number|Email address|Department",
        "Status|Started|Completed|Duration|Grade/2.00|Feedback",
        "Question 1|Response 1|Right answer 1",
        "Finished|In progress|Overdue|Never submitted",
        ("4 March 2027  11:05 AM", "4 March 2027  1:05 PM"),
    ),
    "fr": Pack(
        "Nom de famille|Prénom|Numéro d’identification|Adresse de courriel|Ville",
        "Statut|Commencé|Terminé|Durée|Note/2,00|Feedback",
        "Question 1|Réponse 1|Réponse correcte 1",
        "Terminée|En cours|En retard|Jamais envoyée",
        ("4 mars 2027  11:05", "4 mars 2027  13:05"),
        "partie {}\N{NO-BREAK SPACE}: {}",
    ),
    "fr-older": Pack(
        "Nom|Prénom|Numéro d'identification|Adresse de courriel|Téléphone mobile",
        "État|Commencé le|Terminé|Temps utilisé|Note/2,00|Feedback",
        "Question 1a|Réponse 1a|Réponse correcte 1a",
        "Terminé|En cours|En retard|Jamais remis",
        ("4 mars 2027  11:05", "4 mars 2027  13:05"),
    ),
    "ar": Pack(
        "الاسم الأخير|الاسم الأول|رقم المُعرَّف|عنوان البريد الإلكتروني|المؤسسة",
        "الحالة|بدأ|تم|الفترة|الدرجة/2.00|الإفادة",
        "سؤال 1|الاستجابة 1|الإجابة الصحيحة 1",
        "منتهية|قيد التنفيذ|مُتأخرة|غير مسلمة أبداً",
        ("4 مارس 2027، 11:05 ص", "4 مارس 2027، 1:05 م"),
        "الجزء {}: {}",
    ),
    "ar-older": Pack(
        "الاسم الأخير|الاسم الأول|رقم بطاقة التعريف|عنوان البريد الإلكتروني|قسم",
        "الحالة|بدأ في|تم|الوقت المستنفذ|العلامة/2.00|الإفادة",
        "سؤال 1|الإجابة 1|الإجابة الصحيحة  1",
        "منتهية|قيد التنفيذ|مُتأخر|غير مسلمة أبداً",
        ("4 مارس 2027، 11:05 AM", "4 مارس 2027، 1:05 PM"),
    ),
    "fa": Pack(
        "نام خانوادگی|نام|کد شناسائی|آدرس پست الکترونیک|دپارتمان",
        "وضعیت|شروع|اتمام|زمان صرف شده|نمره/2.00|بازخورد",
        "سؤال 1|پاسخ 1|Right answer 1",
        "پایان‌یافته|در جریان|از موعد گذشته|هرگز تحویل داده نشده",
        ("13 اسفند 1405، 11:05 صبح", "13 اسفند 1405، 1:05 عصر"),
        "بخش {}: {}",
    ),
}


class Quiz:
    def __init__(self, folder, **settings):
        self.folder = built(folder, {**SALES, "ask": ["intercept", "slope"]}, **settings)
        self.text = to_moodle(self.folder)[1][0].summary

    def row(self, pack, student, typed, state=0, late=False):
        response = "; ".join(pack.part.format(k, text) for k, text in enumerate(typed, 1))
        end = "-" if state else pack.times[late]
        person = [student, "Student", student, f"s{student}@example.org", "x"]
        attempt = [pack.states.split("|")[state], pack.times[0], end, "7", "1", "x"]
        return [*person, *attempt, self.text, response.strip() or "-", "part 1: 12.57"]

    def grade(self, pack, *rows, **options):
        header = "|".join([pack.people, pack.attempt, pack.question]).split("|")
        file = self.folder.parent / "responses.csv"
        file.write_bytes(as_csv([header, *rows]).encode("utf-8-sig"))
        self.result = trendsheet.grade(self.folder, file, **options)
        return {each.student: (each.total, each.status) for each in self.result.students}


@pytest.fixture(scope="module")
def quiz(tmp_path_factory):
    return Quiz(tmp_path_factory.mktemp("quiz"), hand_in=DUE)


@pytest.fixture(scope="module")
def open_quiz(tmp_path_factory):
    return Quiz(tmp_path_factory.mktemp("open"))


@pytest.fixture(params=PACKS)
def pack(request):
    return PACKS[request.param]


def test_lateness_and_blank_attempts_with_no_warning(quiz, pack):
    rows = [
        quiz.row(pack, "01", RIGHT),
        quiz.row(pack, "02", RIGHT, late=True),
        quiz.row(pack, "03", BLANK),
        quiz.row(pack, "04", (), state=1),
        ["05", "Student", "05", "s05@example.org", "x", *["-"] * 9],
    ]
    assert quiz.grade(pack, *rows) == {"01": (2, "marked"), "02": (1, "late"), "03": (0, "marked")}
    assert not quiz.result.warnings
    exported = read_csv(quiz.result.folder / "moodle-grades.csv")
    assert [*exported[-1].values()] == ["03", "s03@example.org", "Student 03", "0"]


@pytest.mark.parametrize("state", [1, 2, 3])
def test_an_unfinished_attempt_never_counts_unseen(open_quiz, pack, state):
    rows = [
        open_quiz.row(pack, "01", RIGHT),
        open_quiz.row(pack, "01", WRONG, state),
        open_quiz.row(pack, "02", RIGHT, state),
        open_quiz.row(pack, "03", BLANK, state),
    ]
    assert open_quiz.grade(pack, *rows) == {"01": (2, "review"), "02": (2, "review")}
    assert all("not submitted" in item.reason for item in open_quiz.result.review)
    assert "q1.slope = 60" in open_quiz.result.review[0].reason


def test_an_unfinished_attempt_does_not_displace_a_late_one(quiz):
    pack = PACKS["en"]
    rows = quiz.row(pack, "01", RIGHT, late=True), quiz.row(pack, "01", RIGHT, state=1)
    assert quiz.grade(pack, *rows) == {"01": (1, "late")}


def test_a_state_in_unknown_words_is_told_by_its_time(quiz):
    pack = replace(PACKS["en"], states="Beendet|In Bearbeitung")
    rows = quiz.row(pack, "01", BLANK), quiz.row(pack, "02", RIGHT, state=1)
    assert quiz.grade(pack, *rows) == {"01": (0, "marked"), "02": (2, "review")}


def test_a_try_that_was_not_the_last(quiz):
    pack = replace(PACKS["en"], states="Finished|")
    first_try = quiz.row(pack, "02", WRONG)
    first_try[5] = ""
    assert quiz.grade(pack, quiz.row(pack, "01", RIGHT), first_try)["02"] == (0, "review")
    assert "last try" in quiz.result.review[0].reason


def test_times_that_are_not_found_matter_only_with_a_deadline(quiz, open_quiz):
    pack = replace(PACKS["en"], attempt="Status|Started|Ende|Duration|Grade/2.00|Feedback")
    row = quiz.row(pack, "01", RIGHT, late=True)
    assert quiz.grade(pack, row) == {"01": (2, "review")}
    assert "--map" in quiz.result.review[0].reason
    assert quiz.grade(pack, row, columns={"Ende": "time"}) == {"01": (1, "late")}
    assert open_quiz.grade(pack, open_quiz.row(pack, "01", RIGHT)) == {"01": (2, "marked")}


def test_a_time_that_cannot_be_read(quiz):
    pack = replace(PACKS["ar"], times=("25 رمضان 1448، 11:05 ص",) * 2)
    assert quiz.grade(pack, quiz.row(pack, "01", RIGHT)) == {"01": (2, "review")}


def test_a_quiz_of_the_instructors_own_questions_has_states_too(tmp_path):
    room = Classroom(tmp_path)
    rows = [
        ["رقم المُعرَّف", "الحالة", "تم", "سؤال 1", "الاستجابة 1"],
        ["00417", "منتهية", "4 مارس 2027، 1:05 م", "q1.slope", "2.71"],
        ["00417", "قيد التنفيذ", "-", "q1.slope", "9"],
        ["00418", "منتهية", "4 مارس 2027، 1:05 م", "q1.slope", "-"],
    ]
    assert room.totals(as_csv(rows)) == {"00417": 1, "00418": 0}


@pytest.mark.parametrize("locale", ["en_AU", "fr_FR", "ar_SA", "ar_JO", "ar_DZ", "fa_IR"])
def test_every_month_as_the_servers_locale_names_it(locale):
    for month in range(1, 13):
        moment = datetime(2027, month, 4, 13, 5, tzinfo=UTC)
        text = f"{format_date(moment, 'd MMMM y', locale)}، 1:05 PM"
        assert read_time(text, "month/day", HandIn()) == moment, text


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("۱ فروردین ۱۴۰۴", (2025, 3, 21)),
        ("1403/12/30", (2025, 3, 20)),  # A leap day.
        ("30 Azar 1405", (2026, 12, 21)),
        ("1404/12/30", None),
        ("31 مهر 1405", None),
    ],
)
def test_the_iranian_calendar(text, day):
    assert read_time(text, "day/month", HandIn()) == (day and datetime(*day, tzinfo=UTC))
