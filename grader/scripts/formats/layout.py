"""What each column of an answer table is for."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from generator.errors import InputError, quoted
from generator.files.headings import TIME, VERSION, Heading, People, folded, people_columns
from grader.scripts.formats.moodle_words import COMPLETED, ORDINARY, RIGHT_ANSWER
from grader.scripts.formats.names import FieldNames

ROLES = ("student", "email", "name", "version", "time", "field", "answer", "ignore")
FIELD = Heading("field, champ, الحقل, فیلد, item, question, السؤال, سؤال")
PART = Heading("part, partie, الجزء, بخش")
ANSWER = Heading("answer, response, given, value, réponse, valeur, الإجابة, الجواب, پاسخ, جواب")
RESPONSE = Heading(f"{ANSWER.names}, الاستجابة")
DAY = Heading("date, التاريخ, تاریخ")
# Columns of exports that hold nothing to mark, and are not worth a warning.
EXPORTED = Heading(
    "id, start time, last modified time, total points, total score, score, quiz feedback, state,"
    "status, started, started on, time taken, duration, institution, department, groups, section,"
    "section id, section sis id, attempt, n correct, n incorrect, root account, heure de début,"
    "heure de la dernière modification, total des points, score total, état, commencé le, durée,"
    "temps utilisé, département, groupes"
)
# Moodle's "Grade/10.00", and the points that head Canvas's score columns.
SCORES = re.compile(r"[\w ]+/[\d.,٫]+|[\d.,]+")
# A teacher may number a quiz's questions 1a, 2.1 or B.
NUMBERED = re.compile(r"(\D+) (\S{0,8}\d\S{0,8}|\w)")


@dataclass(frozen=True)
class Layout:
    people: People
    version: int | None
    time: Sequence[int]  # One column, or the day's and the hour's.
    fields: Mapping[int, str]
    # Where each row names its own field: the columns that name it, and that of the answer.
    pairs: Sequence[tuple[Sequence[int], int]]
    unused: Sequence[int]
    is_moodle: bool  # It has pairs such as Question 1 and Response 1.

    @property
    def score(self) -> int:
        """How much like a header the row is."""
        answers = len(self.fields) + len(self.pairs)
        someone = self.people.names or self.version is not None
        return 1 + answers if self.people.identifies or (answers and someone) else 0


class Columns:
    """`mapping` gives a field or a role to headings that do not say what they hold."""

    def __init__(self, names: FieldNames, mapping: Mapping[str, str]) -> None:
        self.names = names
        self._mapping = {folded(key): self._target(value) for key, value in mapping.items()}
        self.unseen = set(self._mapping)

    def layout(self, headings: Sequence[str]) -> Layout:
        mapped = self._mapped(headings)
        taken = {*mapped, *_companions(headings)}
        fields = self._fields({k: text for k, text in enumerate(headings) if k not in taken})
        fields |= {k: target for k, target in mapped.items() if target not in ROLES}
        # An address in a row of data may have the word "mail" in it.
        rest = [
            "" if k in taken or k in fields or "@" in text else text
            for k, text in enumerate(headings)
        ]
        roles = {role: [k for k in mapped if mapped[k] == role] for role in ROLES}
        people = _people(rest, roles)
        version = next(iter(roles["version"]), VERSION.column(rest))
        numbered = _numbered_pairs(rest)
        time = roles["time"] or (COMPLETED.columns(rest)[:1] if numbered else []) or _time(rest)
        pairs = numbered + ([] if fields else _named_pair(rest, roles))
        used = {*people.columns, version, *time, *taken, *fields, *EXPORTED.columns(rest)}
        used |= {k for naming, answer in pairs for k in (*naming, answer)}
        used |= _ordinary_in_moodle(rest) if numbered else set()
        unused = [
            k for k, t in enumerate(headings) if k not in used and not SCORES.fullmatch(folded(t))
        ]
        return Layout(
            people, version, time, dict(sorted(fields.items())), pairs, unused, bool(numbered)
        )

    def _target(self, target: str) -> str:
        name = target.casefold() if target.casefold() in ROLES else self.names.exactly(target)
        if name is None:
            cause = f"{quoted(target)} is neither a field nor one of {', '.join(ROLES)}"
            raise InputError("--map", "", cause, self.names.suggestion(target))
        return name

    def _mapped(self, headings: Sequence[str]) -> dict[int, str]:
        """A key is a whole heading, or else words that only one heading has."""
        texts, mapped, companions = list(map(folded, headings)), {}, _companions(headings)
        for key, target in self._mapping.items():
            holding = [k for k, text in enumerate(texts) if key in text and k not in companions]
            found = [k for k, text in enumerate(texts) if text == key]
            for column in found or (holding if len(holding) == 1 else []):
                mapped[column] = target
                self.unseen.discard(key)
        return mapped

    def _fields(self, headings: Mapping[int, str]) -> dict[int, str]:
        """Of "q1.trend (use your q1.slope)", the field that has no column of its own."""
        named = {k: names for k, text in headings.items() if (names := self.names.within(text))}
        fields: dict[int, str] = {}
        for column, names in sorted(named.items(), key=lambda pair: len(pair[1])):
            free = names if len(names) == 1 else [n for n in names if n not in fields.values()]
            if len(free) == 1:
                fields[column] = free[0]
        return fields


def _companions(headings: Sequence[str]) -> set[int]:
    """A quiz's "<title> [Score]" and "Points - <title>", in whatever language."""
    titles = set(map(folded, headings)) - {""}

    def is_companion(text: str) -> bool:
        title, _, label = text.removesuffix("]").rpartition(" [")
        after = text.endswith("]") and title in titles and not re.search(r"\d", label)
        label, _, title = text.partition(" - ")
        return after or (title in titles and not re.search(r"\d", label))

    return {k for k, text in enumerate(headings) if is_companion(folded(text))}


def _people(headings: Sequence[str], roles: Mapping[str, list[int]]) -> People:
    people = people_columns(headings)
    return replace(
        people,
        ids=roles["student"] or people.ids,
        emails=roles["email"] or people.emails,
        names=roles["name"] or people.names,
    )


def _time(headings: Sequence[str]) -> list[int]:
    day, time = DAY.columns(headings)[:1], TIME.columns(headings)[:1]
    is_hour_alone = time and folded(headings[time[0]]) in ("time", "heure")
    return day + time if is_hour_alone else time or day


def _numbered_pairs(headings: Sequence[str]) -> list[tuple[Sequence[int], int]]:
    """Moodle's "Question 1", which holds the question's text, and its "Response 1"."""
    words, numbers = _words_and_numbers(headings)
    questions, pairs = defaultdict[str, list[int]](list), list[tuple[Sequence[int], int]]()
    for column in sorted(FIELD.columns(words)):
        questions[numbers[column]].append(column)
    # Two questions may have been given one number.
    for answer in sorted(RESPONSE.columns(words)):
        if unpaired := questions[numbers[answer]]:
            pairs.append(([unpaired.pop(0)], answer))
    return pairs


def _ordinary_in_moodle(headings: Sequence[str]) -> set[int]:
    words, _ = _words_and_numbers(headings)
    return {*ORDINARY.columns(headings), *RIGHT_ANSWER.columns(words)}


def _words_and_numbers(headings: Sequence[str]) -> tuple[list[str], list[str]]:
    matches = [NUMBERED.fullmatch(folded(text)) for text in headings]
    return [m[1] if m else "" for m in matches], [m[2] if m else "" for m in matches]


def _named_pair(
    headings: Sequence[str], roles: Mapping[str, list[int]]
) -> list[tuple[Sequence[int], int]]:
    """A row per answer. The field's name may be spread over `question` and `part`."""
    naming = roles["field"] or sorted({*FIELD.columns(headings), *PART.columns(headings)})
    answers = roles["answer"] or ANSWER.columns(headings)
    return [(naming, answers[0])] if naming and answers else []
