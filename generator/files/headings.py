"""What rosters and exports call their columns, in English, French, Arabic and Persian."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

# Arabic and Persian keyboards give different code points for letters that look the same.
SAME_LETTERS = str.maketrans("يىكة’_", "ییکه' ")
WORD = re.compile(r"[^\W\d]{2}")


@lru_cache(maxsize=4096)
def folded(heading: str) -> str:
    """A heading without its letter case, accents, vowel marks, spacing or invisible marks."""
    letters = unicodedata.normalize("NFKD", heading)
    visible = (char for char in letters if unicodedata.category(char) not in ("Cf", "Mn"))
    return " ".join("".join(visible).casefold().translate(SAME_LETTERS).split())


def name_key(name: str) -> str:
    """The same whether the surname comes first or last."""
    return " ".join(sorted(folded(name).replace(",", " ").split()))


@lru_cache(maxsize=4096)
def _key(heading: str) -> str:
    """Only the letters and digits: `Student ID:`, `student_id` and `StudentID` are one heading."""
    return re.sub(r"\W", "", folded(heading))


@dataclass(frozen=True)
class Heading:
    """The names of one column, each list with the surest first."""

    names: str
    # What a form's question may hold among other words: "Enter your student ID".
    phrases: str = ""

    def columns(self, headings: Sequence[str]) -> list[int]:
        # Most rows that are tried as a header hold only numbers.
        words = {k: folded(text[:200]) for k, text in enumerate(headings) if WORD.search(text)}
        keys = {k: _key(text) for k, text in words.items()}
        found = [k for name in map(_key, self.names.split(",")) for k in keys if keys[k] == name]
        for phrase in filter(None, map(folded, self.phrases.split(","))):
            pattern = re.compile(rf"(?<!\w){re.escape(phrase)}(?!\w)")
            found += [k for k, text in words.items() if phrase in text and pattern.search(text)]
        return list(dict.fromkeys(found))

    def names_it(self, text: str) -> bool:
        return bool(self.columns([text]))

    def column(self, headings: Sequence[str]) -> int | None:
        return next(iter(self.columns(headings)), None)


_ID_PHRASES = (
    "student id, student number, student no, id number, registration number, matriculation number,"
    "roll number, university id, numéro d'étudiant, numéro étudiant, n° étudiant, matricule,"
    "numéro d'identification, الرقم الجامعي, رقم الطالب, رقم القيد, رقم التسجيل, رقم الجلوس,"
    "الرقم الأكاديمي, رقم المعرف, الرقم التعريفي, شماره دانشجویی, کد دانشجویی,"
    "رقم بطاقة التعريف, کد شناسایی, کد شناسائی, شماره شناسایی"
)
STUDENT_NUMBER = Heading(f"sis user id, sis id, {_ID_PHRASES}, roll no", _ID_PHRASES)
# The student's id in a plain file, Canvas's own number, or Microsoft Forms' count of responses.
BARE_ID = Heading("id, identifiant, المعرف, شناسه", "your id")
# The id in a plain file, and the name in Canvas's or beside a column of ids.
STUDENT = Heading("student, étudiant, الطالب, دانشجو")
LOGIN = Heading("sis login id, username, login, nom d'utilisateur, اسم المستخدم, نام کاربری")
_EMAIL_PHRASES = (
    "email address, email, e-mail, adresse de courriel, adresse de messagerie, courriel, mail,"
    "عنوان البريد الإلكتروني, البريد الإلكتروني, آدرس پست الکترونیک, پست الکترونیک, ایمیل, رایانامه"
)
EMAIL = Heading(_EMAIL_PHRASES, _EMAIL_PHRASES)
NAME = Heading(
    "full name, student name, name, your name, nom complet, nom et prénom, nom prénom, nom,"
    "الاسم الكامل, اسم الطالب, الاسم, نام و نام خانوادگی, نام کامل, نام دانشجو, نام"
)
FIRST_NAME = Heading("first name, given name, forename, prénom, الاسم الأول, نام, الاسم")
LAST_NAME = Heading(
    "last name, surname, family name, nom de famille, nom, الاسم الأخير, اسم العائلة, اللقب,"
    "نام خانوادگی"
)
VERSION = Heading(
    "version, variant, variant code, variante, sujet, النموذج, رمز النموذج, النسخة, نسخه, کد نسخه",
    "variant code, variant, variante, version, رمز النموذج, کد نسخه",
)
# When the work came in. An export's time of starting is never used.
TIME = Heading(
    "completion time, heure de fin, وقت الإكمال, وقت الانتهاء, زمان تکمیل, زمان اتمام,"
    "timestamp, horodateur, horodatage, طابع زمني, الطابع الزمني, مهر زمان, مهر زمانی, برچسب زمان,"
    "completed, completed on, terminé, terminé le, اكتمل, اكتمل في, مكتمل, پایان, پایان یافته,"
    "submitted, submitted at, submitted on, submission time, handed in, time, heure"
)
FORMS_START = Heading("start time, heure de début, وقت البدء, زمان شروع")
CANVAS_ONLY = Heading("sis user id, sis login id, sis id, section id")
SECTION = Heading("section")


@dataclass(frozen=True)
class People:
    """The columns that say who a row is about. Of several, a row's first filled one is taken."""

    ids: Sequence[int]
    emails: Sequence[int]
    logins: Sequence[int]
    names: Sequence[int]  # The parts of one name.
    canvas_id: int | None

    @property
    def identifies(self) -> bool:
        return bool(self.ids or self.emails or self.logins) or self.canvas_id is not None

    @property
    def columns(self) -> set[int | None]:
        return {*self.ids, *self.emails, *self.logins, *self.names, self.canvas_id}


def people_columns(headings: Sequence[str]) -> People:
    numbers, bare = STUDENT_NUMBER.columns(headings), BARE_ID.columns(headings)
    student, canvas_id = STUDENT.columns(headings), None
    is_gradebook = (student[:1], bare[:1], SECTION.columns(headings)[:1]) == ([0], [1], [2])
    if bare and (is_gradebook or CANVAS_ONLY.columns(headings)):
        canvas_id = bare.pop(0)
    elif bare[:1] == [0] and FORMS_START.columns(headings):
        bare.pop(0)
    ids = (numbers or bare or (student if canvas_id is None else []))[:1]
    names = _name_columns(headings) or [column for column in student[:1] if column not in ids]
    emails = [column for column in EMAIL.columns(headings) if column not in ids]
    return People(ids, emails, LOGIN.columns(headings), names, canvas_id)


def _name_columns(headings: Sequence[str]) -> list[int]:
    first, last = FIRST_NAME.column(headings), LAST_NAME.column(headings)
    if first is not None and last is not None:
        return [first, last]
    whole = NAME.column(headings)
    if whole is not None and last is not None and whole != last:
        return [whole, last]
    return [column for column in (whole, first, last) if column is not None][:1]
