"""Everybody who is to be marked, each with their work and the decisions about it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property

from generator.assignment import Assignment, Record
from generator.exam.hand_in import extended
from generator.exam.marking import part_of
from grader.decisions.decision import Decision
from grader.decisions.history import History, InForce
from grader.paper.scans import Scanned, Scans
from grader.reading.answers import Typed
from grader.review import covers
from grader.scripts.entries import Entry
from grader.scripts.file_names import students_in_path
from grader.scripts.identities import Identities, as_number
from grader.scripts.matching import Claim, Sitter, match
from question_bank.pool import Pool

FAR_FUTURE = datetime(3000, 1, 1, tzinfo=UTC)
DRAFT_SOURCE = "the accepted draft"


@dataclass(frozen=True)
class Case:
    """All that one student's mark rests on, besides the exam."""

    sitter: Sitter
    decided: InForce
    unmatched: Sequence[Entry]  # What may be theirs, and was not marked.
    # When they opened the solutions, by the variant code of the sheet.
    saw_solutions: Mapping[str, datetime]

    @property
    def attempts(self) -> list[Claim]:
        """Those to choose from, in the order in which they are numbered."""
        claims = (claim for claim in self.sitter.claims if claim.entry.source != DRAFT_SOURCE)
        return [claim for claim in claims if claim.entry.cells or claim.entry.is_submitted]

    @property
    def work(self) -> dict[str, str]:
        entries = (*(claim.entry for claim in self.sitter.claims), *self.unmatched)
        return {e.fingerprint: e.source for e in entries if e.source != DRAFT_SOURCE}

    def pages_under(self, name: str) -> list[str]:
        """The ids of the scanned pages that hold this field, part, question or total."""
        papers = [claim.entry.paper for claim in self.sitter.claims if claim.entry.paper]
        boxes = (each for paper in papers for each in paper.boxes.values())
        own = [page for page, box in boxes if covers(name, box.name)]
        # A drawing has no box, and may be on any page.
        pages = own or [page for paper in papers for page in paper.script.pages]
        return list(dict.fromkeys(page.id for page in pages))


class Roll:
    def __init__(
        self,
        assignment: Assignment,
        entries: Sequence[Entry],
        decisions: Sequence[Decision],
        saw: Mapping[str, datetime] | None = None,
        find: Identities | None = None,
        scans: Scans | None = None,
    ) -> None:
        """`saw` is when the solutions of each sheet were opened, by its variant code."""
        self.assignment, self.history = assignment, History(assignment, decisions)
        self.find, self._saw = find or Identities(assignment.students), saw or {}
        self._decided = self.history.by_student()
        chosen = ((key, own.get("sheet")) for key, own in self._decided.items())
        self._sheets = {key: r for key, d in chosen if d for r in self.find.sheet(d.value)}
        self.files = {entry.bundle for entry in entries}
        self.scanned = scans.sorted(assignment, entries, self.history) if scans else Scanned()
        if self.scanned.files:
            entries = [*(each for each in entries if not each.scan), *self.scanned.entries()]
        self.entries, owners = entries, self._owners()  # The entries are as they were read.
        known = [self._with_its_owner(each, owners) for each in entries] if owners else entries
        known = [self._with_its_sheet(each) for each in known] if self._sheets else known
        self.matches = match(assignment, known, self.find)
        self.cases = list(self._cases())

    def case_of(self, student: str) -> Case | None:
        return self._by_key.get(self.history.key(student))

    @property
    def unused(self) -> list[Decision]:
        """The marks of students who are neither on the roster nor in any answer file."""
        strangers = (own for key, own in self._decided.items() if key not in self._by_key)
        return [each for own in strangers for each in own.every("points")]

    @cached_property
    def owners(self) -> dict[str, str]:
        """The student of each scanned page that is part of a script, by the page's id."""
        papers = ((c.sitter.id, k.entry.paper) for c in self.cases for k in c.sitter.claims)
        return {p.id: student for student, paper in papers if paper for p in paper.script.pages}

    @cached_property
    def _by_key(self) -> dict[str, Case]:
        return {self.history.key(case.sitter.id): case for case in self.cases}

    def _cases(self) -> Iterator[Case]:
        unmatched = defaultdict[str, list[Entry]](list)
        for entry, why in self.matches.unmatched:
            for student in why.students:
                unmatched[student].append(entry)
        for sitter in self._sitters():
            decided = self.history.in_force(sitter.id)
            sitter = self._as_decided(sitter, decided) if decided else sitter
            if self.scanned.papers:
                sitter = replace(sitter, claims=list(map(self._as_printed, sitter.claims)))
            codes = [claim.record.variant for claim in sitter.claims] if self._saw else ()
            saw = {code: self._saw[code] for code in codes if code in self._saw}
            yield Case(sitter, decided, unmatched.get(sitter.id, ()), saw)

    def _as_printed(self, claim: Claim) -> Claim:
        """Whoever wrote on a paper, its code tells which sheet they answered."""
        if not (paper := claim.entry.paper):
            return claim
        return replace(claim, record=self.find.sheet(paper.script.variant)[0], is_sheet_known=True)

    def _sitters(self) -> list[Sitter]:
        """With lettered versions, somebody who was marked on paper is known by their mark alone."""
        sitters = self.matches.sitters
        if not self.assignment.versions:
            return sitters
        known = {as_number(sitter.id) for sitter in sitters}
        has_answers = any(sitter.claims for sitter in sitters)
        on_paper = [
            Sitter(marks[0].student, "", self._sheets.get(key) or self._version_for(marks))
            for key, own in self._decided.items()
            if key not in known and (marks := own.every("points"))
            # Beside typed answers, a mark for one field of nobody's is a mistyped id.
            if own.get("points") or key in self._sheets or not has_answers
        ]
        if on_paper or self.scanned.unnamed:  # The letters are then nobody, and so not absent.
            sitters = [each for each in sitters if each.claims or self.history.in_force(each.id)]
        return [*sitters, *on_paper]

    def _version_for(self, marks: Sequence[Decision]) -> Record:
        """The first that has room for these marks. Versions with a pool ask different parts."""
        versions, exam = self.assignment.students, self.assignment.exam

        def has_room(version: Record) -> bool:
            asked = [each.as_issued(version.issued[each.id]) for each in exam.question]
            most = {f"{q.id}.{part}": q.points_of(part) for q in asked for part in q.asked}
            parts = ((part_of(each.field), each.points) for each in marks if "." in each.field)
            return all(part in most and points <= most[part] for part, points in parts)

        has_pool = any(isinstance(each, Pool) for each in exam.question)
        return next(filter(has_room, versions if has_pool else ()), versions[0])

    def _owners(self) -> dict[str, str]:
        """The student that each script was last said to be from, by its identity."""
        given = filter(None, (own.get("script") for own in self._decided.values()))
        return {
            identity: self.history.owner(each) if each.variant else each.student
            for each in sorted(given, key=lambda decision: decision.number)
            for identity in each.attempt.split()
        }

    def _with_its_owner(self, entry: Entry, owners: Mapping[str, str]) -> Entry:
        if not (student := owners.get(entry.identity)):
            return entry
        if self.assignment.versions:
            return replace(entry, student=student)
        entry = replace(entry, student=student, email="", name="", canvas_id="", path="")
        sheets = self.find.code(entry.version)
        if any(each.id == student for each in sheets):
            return entry
        if sheets and student not in self._sheets:
            doubt = f"Its variant code is that of the sheet of {sheets[0].id}. {entry.doubt}"
            entry = replace(entry, doubt=doubt.strip())
        return replace(entry, version="")

    def _with_its_sheet(self, entry: Entry) -> Entry:
        """Once it is decided who sat which sheet, the code on it no longer points elsewhere."""
        if not entry.origin or entry.drawn:
            return entry
        if self.assignment.versions:
            sheet = self._sheets.get(as_number(entry.student or entry.email or entry.name))
            return replace(entry, version=sheet.variant) if sheet else entry
        for sheet in self.find.sheet(entry.version):
            named = [*self.find.by_id(entry.student), *students_in_path(entry.path, self.find)]
            ids = [record.id for record in named]
            # A PDF form holds the id that it was made for, whoever fills it in.
            is_passed_on = entry.paper or (entry.path and sheet.id in self._sheets)
            for student, sat in self._sheets.items():
                if sat.variant == sheet.variant and (student in ids or is_passed_on):
                    return replace(entry, student=student, version="", path="")
        return entry

    def _as_decided(self, sitter: Sitter, decided: InForce) -> Sitter:
        sheet, deadline = self._sheets.get(self.history.key(sitter.id)), self._deadline(decided)
        chosen, again = decided.get("attempt"), decided.get("extra_attempts")
        before = (again.grounds.work if again else None) or {}
        are_old = [_is_among(claim.entry, before) for claim in sitter.claims]
        claims = []
        for claim, is_old in zip(sitter.claims, are_old, strict=True):
            entry = replace(claim.entry, deadline=deadline)
            if sheet and entry.origin and not entry.drawn:
                claim = replace(claim, record=sheet, is_sheet_known=True)
            is_chosen = chosen is not None and chosen.attempt == entry.fingerprint
            is_retaken = is_old and not all(are_old)
            claims.append(replace(claim, entry=entry, is_chosen=is_chosen, is_retaken=is_retaken))
        return replace(sitter, claims=[*claims, *self._draft(sitter, chosen)])

    def _deadline(self, decided: InForce) -> datetime | None:
        if decided.get("late"):
            return FAR_FUTURE
        return extended(self.assignment.exam.hand_in.deadline, decided.extension)

    def _draft(self, sitter: Sitter, chosen: Decision | None) -> Iterator[Claim]:
        if chosen and (draft := chosen.draft):
            cells = [(field, Typed(text)) for field, text in draft.answers.items()]
            entry = Entry(DRAFT_SOURCE, sitter.id, draft.variant, cells, draft.saved, FAR_FUTURE)
            sheet: Record = next(iter(self.find.sheet(draft.variant)), sitter.record)
            yield Claim(entry, sitter.id, sheet, is_chosen=True)


def _is_among(entry: Entry, work: Mapping[str, str]) -> bool:
    """A paper script whose typing was mended is still the same attempt. It has no time to tell."""
    return entry.fingerprint in work or (entry.time is None and entry.source in work.values())
