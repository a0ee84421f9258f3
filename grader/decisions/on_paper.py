"""Instructions about a pile: what is written in a box, whose a script is, where a page belongs."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from generator.errors import quoted, suggestion
from generator.files.decoding import Warn
from generator.workers import Workers
from grader.decisions.checking import COUNT, Checker
from grader.decisions.decision import ASIDE, AUTO, BLANK, CLASS, OK, READING, Decision
from grader.decisions.grounds import Grounds, is_same
from grader.decisions.instructions import Instruction
from grader.marked_script import mark_scripts
from grader.paper.pile.model import Page
from grader.paper.written import Paper, page_in, page_name
from grader.review import TOTAL
from grader.roll import Case
from grader.scripts.identities import western_digits

# Named where a field would be.
BLANKS, MISSING, PAGE, ID = "blanks", "missing", "page", "id"
LONGEST_READING, LONGEST_ID = 5000, 100
PLACE = re.compile(r"(.+?),?\s+(?:page\s+)?([0-9]{1,3})")
LETTERED_PLACE = re.compile(r"(\S+?),?\s+(?:page\s+)?([0-9]{1,3})(?:,?\s+(.+))?")
RUN_FIRST = "Run `trendsheet grade` on the scans first."


class PaperDecisions:
    def __init__(self, checker: Checker, warn: Warn) -> None:
        self.checker, self.warn, self.roll = checker, warn, checker.roll
        self.scanned, self.is_lettered = self.roll.scanned, checker.assignment.versions
        self._questions = {question.id.casefold() for question in checker.exam.question}

    def of(self, given: Instruction) -> list[Decision] | None:
        """None if it is about something else."""
        if given.listed and not given.page:
            given = replace(given, page=page_in(given.listed.source))
        if not (matter := self._matter(given)):
            return None
        if given.page and given.page not in self.scanned.pages:
            if not given.listed:
                raise given.error("that page is no longer among the scans", "Nothing was changed.")
            gone = "is about a page that is no longer among the scans. It was not taken."
            self.warn(f"{given.file}, {given.place} {gone}")
            return []
        ways = {BLANKS: self._blanks, MISSING: self._missing, PAGE: self._page, ID: self._id}
        return list(ways.get(matter, self._reading)(given))

    def _matter(self, given: Instruction) -> str:
        name = given.what.casefold()
        if not given.value or not (self.scanned.files or given.page):
            return ""
        if name.removeprefix(f"{TOTAL}.") in (BLANKS, MISSING, PAGE, ID):
            is_question = name in self._questions and not given.page
            return "" if is_question else name.removeprefix(f"{TOTAL}.")
        if name.endswith(f".{READING}"):
            return READING if given.page or name not in self._fields(given) else ""
        return READING if given.value.strip().casefold() == OK and self._is_open(given) else ""

    def _is_open(self, given: Instruction) -> bool:
        """For a box that waits, `ok` says that the reading stands, and not that its 0 does."""
        if given.listed:
            return given.listed.kind == "reading"
        is_class = given.student.casefold() == CLASS
        case = None if is_class else self.roll.case_of(self.checker.student(given))
        if not (case and (paper := _counted(self.checker, case))):
            return False
        field = self._fields(given).get(given.what.casefold(), "")
        return field in paper.doubts and not case.decided.get("points", field)

    def _reading(self, given: Instruction) -> Iterator[Decision]:
        name = re.sub(rf"(?i)\.{READING}$", "", given.what)
        page, field = self._box(given, name)
        best = next((box.seen for box in page.boxes if box.name == field), None)
        text = given.value.strip().removeprefix("'")
        if len(text) > LONGEST_READING:
            fix = f"Keep it to {LONGEST_READING} characters."
            raise given.error("the reading is too long", fix)
        if text.casefold() == OK:
            if best is None or not (best.text or best.kind == "blank"):
                fix = f"Type what is written, or {BLANK}, or give points."
                raise given.error(f"{field} has no reading to confirm", fix)
            self._check_is_as_shown(given, best.text)
            text = best.text or BLANK
        text = text.casefold() if text.casefold() in (AUTO, BLANK) else text
        yield self._read_as(given, page, field, text, best.text if best else "")

    def _box(self, given: Instruction, name: str) -> tuple[Page, str]:
        page = self.scanned.pages.get(given.page)
        if page and any(box.name == name for box in page.boxes):
            return page, name
        paper = self.scanned.paper_of.get(page.id) if page else self._paper(given)
        sheets = self.roll.find.sheet(paper.script.variant) if paper else ()
        exercises = (each for sheet in sheets for each in sheet.exercises(self.checker.exam))
        fields = {(n := e.full_name(f)).casefold(): n for e in exercises for f in e.fields}
        field = fields.get(name.casefold())
        if not (paper and field) or (page and field in paper.boxes):
            cause = f"{quoted(name)} is not a box of this script"
            raise given.error(cause, suggestion(name, list(fields.values())))
        return page or paper.place_of(field)[0], field

    def _blanks(self, given: Instruction) -> Iterator[Decision]:
        _check_is_among(given, OK)
        for paper in self._papers(given):
            for field in (name for name, why in paper.doubts.items() if why == "blank"):
                if given.page in ("", (page := paper.boxes[field][0]).id):
                    yield self._read_as(given, page, field, BLANK, "")

    def _missing(self, given: Instruction) -> Iterator[Decision]:
        word = _check_is_among(given, OK, AUTO)
        for script in (paper.script for paper in self._papers(given) if paper.script.missing):
            numbers = AUTO if word == AUTO else " ".join(map(str, script.missing))
            yield self._made(given, script.pages[0], action="missing", value=numbers)

    def _id(self, given: Instruction) -> Iterator[Decision]:
        if not self.is_lettered:
            fix = "Decide whose `script` it is, or place its pages."
            raise given.error("only a lettered version has a written id", fix)
        if not (paper := self.scanned.paper_of.get(self._named_page(given).id)):
            raise given.error("that page is not part of a script", "Place it first.")
        student = given.value.strip().removeprefix("'")
        if student.casefold() == OK:
            self._check_is_as_shown(given, student := paper.script.student)
        own = {page.id for page in paper.script.pages}
        # A second scan of the same paper would otherwise start a script under the misread id.
        twins = (p for p in self.scanned.pile.pages if p.twin in own and p.is_same_paper)
        for page in (*paper.script.pages, *twins):
            if student.casefold() == AUTO:
                yield self._made(given, page, action="page", value=AUTO)
            else:
                yield self._placed(given, page, page.variant, page.number, student)

    def _page(self, given: Instruction) -> Iterator[Decision]:
        page, text = self._named_page(given), western_digits(given.value.strip())
        if (word := text.casefold()) in (ASIDE, AUTO) or (word == OK and page.state != "placed"):
            yield self._made(given, page, action="page", value=AUTO if word == AUTO else ASIDE)
        elif word == COUNT and page.twin:
            yield self._made(given, self.scanned.pages[page.twin], action="page", value=ASIDE)
        elif not page.picture:
            raise given.error("a page that was refused cannot be placed", "Scan it again.")
        elif place := (LETTERED_PLACE if self.is_lettered else PLACE).fullmatch(text):
            name, number, *student = place.groups("")
            found = self.roll.find.sheet(name) or self.roll.find.by_id(name)
            if len(found) != 1:
                fix = "Give the variant code that is printed on it, or the id that it was made for."
                raise given.error(f"no single sheet goes by {quoted(name)}", fix)
            yield self._placed(given, page, found[0].variant, int(number), "".join(student))
        else:
            example = "B 2 1234" if self.is_lettered else "1234 2"
            fix = f"Give the sheet and the page's number, as in {example}, or {ASIDE}."
            raise given.error(f"{quoted(given.value)} is not a place for a page", fix)

    def _placed(
        self, given: Instruction, page: Page, variant: str, number: int, student: str
    ) -> Decision:
        if self.is_lettered and not 0 < len(student) <= LONGEST_ID:
            raise given.error("it names no student", "Give the id that is written on the script.")
        who = self._who(student or self.roll.find.code(variant)[0].id)
        value = f"{variant} {number} {student}".strip()
        return self._made(given, page, action="page", value=value, **who)

    def _read_as(
        self, given: Instruction, page: Page, field: str, text: str, best: str
    ) -> Decision:
        about = {"field": field, "value": text, "sheet": page.variant}
        grounds = Grounds(answers={field: best}) if best else Grounds()
        return self._made(given, page, action=READING, grounds=grounds, **about)

    def _made(self, given: Instruction, page: Page, **about: Any) -> Decision:
        file, row = given.digests
        made = {"source": given.source, "comment": given.comment, "file": file, "file_row": row}
        who = self._who(self.roll.owners.get(page.id, ""))
        return Decision.model_validate({"number": 0, "page": page.id, **made, **who, **about})

    def _who(self, student: str) -> dict[str, str]:
        records = () if self.is_lettered else self.roll.find.exact(student)
        return {"student": student, "variant": records[0].first_variant if records else ""}

    def _named_page(self, given: Instruction) -> Page:
        """By its id, or as `scan.pdf, page 3`, in place of a student."""
        name = given.page or given.student.strip()
        if page := self.scanned.pages.get(page_in(name) or name):
            return page
        found = [p for p in self.scanned.pile.pages if name in (page_name(p), p.file)]
        if len(found) != 1:
            fix = "Give its source as review.csv has it, such as “scan.pdf, page 3”."
            raise given.error(f"no single page goes by {quoted(name)}", fix)
        return found[0]

    def _papers(self, given: Instruction) -> list[Paper]:
        if given.page:
            return [paper] if (paper := self.scanned.paper_of.get(given.page)) else []
        if given.student.casefold() == CLASS and not self.roll.find.by_id(given.student):
            return list(self.scanned.papers)
        return [self._paper(given)]

    def _paper(self, given: Instruction) -> Paper:
        case = self.roll.case_of(student := self.checker.student(given))
        if not (case and (paper := _counted(self.checker, case))):
            raise given.error(f"{student} has no scanned script that counts", RUN_FIRST)
        return paper

    def _fields(self, given: Instruction) -> dict[str, str]:
        return self.checker.names(self.checker.student(given))

    def _check_is_as_shown(self, given: Instruction, best: str) -> None:
        """Another recogniser may have read the page since its row was written."""
        if given.listed and not is_same(given.listed.given, best):
            cause = f"the best reading is now {quoted(best)}"
            raise given.error(cause, "Type what is written in the column reading.")


def _counted(checker: Checker, case: Case) -> Paper | None:
    papers = [claim.entry.paper for claim in case.sitter.claims]
    if len(papers) > 1 and any(papers):
        return mark_scripts(checker.exam, [case], Workers())[0].paper
    return next(iter(papers), None)


def _check_is_among(given: Instruction, *words: str) -> str:
    if (word := given.value.strip().casefold()) not in words:
        raise given.error(f"{quoted(given.value)} cannot be used for {given.what}", f"Give {OK}.")
    return word
