"""Instructions as new decisions, in the light of those that were made before."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime

from generator.errors import InputError
from generator.files.decoding import Warn
from grader.decisions.checking import Checker
from grader.decisions.decision import AUTO, MATTERS, OK, ON_PAGE, Decision, Draft
from grader.decisions.history import History, Topic
from grader.decisions.instructions import Instruction
from grader.decisions.on_paper import PaperDecisions
from grader.decisions.values import ValueReader
from grader.review import TOTAL
from grader.roll import Roll


def new_decisions(
    instructions: Iterable[Instruction],
    roll: Roll,
    drafts: Mapping[str, Draft],
    now: datetime,
    warn: Warn,
) -> list[Decision]:
    """Numbered on from the roll's history. One faulty instruction stops them all."""
    if not (instructions := list(instructions)):
        return []
    batch = _Batch(roll.history, ValueReader(Checker(roll), drafts), warn)
    new = [decision for each in instructions for decision in batch.decisions(each)]
    numbered = enumerate(new, len(roll.history.decisions) + 1)
    return [each.model_copy(update={"number": k, "time": now}) for k, each in numbered]


def undoing(history: History, number: int, source: str, now: datetime) -> Decision:
    """Whatever it replaced holds again. An undoing can itself be undone."""
    count = len(history.decisions)
    if not 1 <= number <= count:
        fix = "`trendsheet history` lists the decisions with their numbers."
        raise InputError(source, "", f"there is no decision {number}", fix)
    undone = history.decisions[number - 1]
    if history.state(undone) == "undone":
        raise InputError(source, "", f"decision {number} is undone already", "Look at the history.")
    who = {"student": undone.student, "variant": undone.variant}
    return Decision.model_validate(
        {"number": count + 1, "time": now, "source": source, "action": "undo", "value": str(number)}
        | who
    )


class _Batch:
    def __init__(self, history: History, reader: ValueReader, warn: Warn) -> None:
        self.history, self.reader, self.checker, self.warn = history, reader, reader.checker, warn
        self.on_paper = PaperDecisions(self.checker, warn)
        self._given: dict[Topic, tuple[Decision, Instruction]] = {}
        # The last word of each file on each subject, by the row that said it.
        last = {(d.file, _subject(history, d)): d for d in history.decisions if d.file}
        self._taken = {(d.file, d.file_row): d for d in last.values()}

    def decisions(self, given: Instruction) -> Iterator[Decision]:
        if given.value and not given.is_fresh and (taken := self._taken.get(given.digests)):
            yield from self._again(taken, given)
            return
        meant: Iterable[Decision] | None = self.on_paper.of(given)
        if meant is None:
            meant = self._meant(self.reader.valued(self.checker.topic(given), given), given)
        for each in meant:
            if self._is_first(each, given) and (new := self._if_new(each, given)):
                yield new

    def _again(self, taken: Decision, given: Instruction) -> Iterator[Decision]:
        """A file that is named on every run must neither renew its marks nor reverse an appeal."""
        if (state := self.history.state(taken)) != "in force":
            latest = self.history.latest.get(self.history.topic(taken))
            if latest is None or latest.value != taken.value:
                since = f"was taken as decision {taken.number}, which has since been {state}"
                self.warn(f"{given.file}, {given.place} {since}. It was not taken again.")
        elif self._is_first(taken, given, is_old=True) and given.comment not in ("", taken.comment):
            yield taken.model_copy(update={"comment": given.comment})

    def _meant(self, decision: Decision, given: Instruction) -> Iterator[Decision]:
        """`ok` for something decided by hand decides the same again, on today's grounds."""
        in_force = self.history.in_force(decision.student)
        is_taken_back = (decision.action, decision.value) == ("points", AUTO)
        if is_taken_back and in_force.get("ok", decision.field):
            yield decision.model_copy(update={"action": "ok"})
        action = decision.action if decision.action in MATTERS else "points"
        earlier = in_force.get(action, decision.field) if decision.value == OK else None
        if earlier is None and decision.value == OK and decision.action in MATTERS:
            cause = f"nothing was decided about {decision.action} for {decision.student}"
            raise given.error(cause, "Give it a value.")
        if earlier is None:
            yield decision
            return
        kept = {"action", "value", "attempt", "draft", *(() if decision.comment else ("comment",))}
        update = {name: getattr(earlier, name) for name in kept}
        if action == "points":
            update["value"] = str(earlier.points_out_of(self.checker.maximum(earlier)))
        yield decision.model_copy(update=update)

    def _is_first(self, decision: Decision, given: Instruction, is_old: bool = False) -> bool:
        topic = self.history.topic(decision)
        first, origin = self._given.setdefault(topic, (decision, given))
        earlier = self.history.latest.get(topic)
        # A row of review that quotes an old row's decision is an answer to it, and no rival.
        answers = origin if is_old else given
        if first is not decision and earlier in (first, decision) and _quotes(answers, earlier):
            self._given[topic] = (first, origin) if is_old else (decision, given)
            return not is_old
        if first.value != decision.value:
            where = origin.place if origin.file == given.file else f"{origin.file}, {origin.place}"
            what = f"other points for {decision.field}" if decision.action == "points" else ""
            cause = f"{where} gives this student {what or f'another {decision.what}'}"
            raise given.error(cause, "Keep one of the two.")
        return first is decision or decision.comment not in ("", first.comment)

    def _if_new(self, decision: Decision, given: Instruction) -> Decision | None:
        earlier = self.history.latest.get(self.history.topic(decision))
        if decision.action == "comment":
            return self._as_comment(decision)
        if earlier and (earlier.value, earlier.attempt) != (decision.value, decision.attempt):
            return self._replacing(earlier, decision, given)
        if earlier and decision.action in ON_PAGE:
            return decision if decision.comment not in ("", earlier.comment) else None
        # A bare row that repeats a mark does not show that anybody has seen what has changed.
        is_bare = decision.file and not _quotes(given, earlier) and given.value.casefold() != OK
        if earlier is None or not is_bare or decision.action == "ok":
            return decision
        is_reworded = decision.comment not in ("", earlier.comment)
        return earlier.model_copy(update={"comment": decision.comment}) if is_reworded else None

    def _replacing(self, earlier: Decision, decision: Decision, given: Instruction) -> Decision:
        was = f"{earlier.value_text} from {earlier.source} (decision {earlier.number})"
        is_own = decision.file == earlier.file and given.known is None
        if is_own or _quotes(given, earlier):
            return decision
        if decision.action == "points" and decision.value != AUTO:
            topic = self.history.topic(decision)
            before = (
                d for d in self.history.of(decision.student) if self.history.topic(d) == topic
            )
            is_old_word = not given.is_fresh and any(d.value == decision.value for d in before)
            # A row of review is listed only while nobody has marked it.
            is_rival = given.listed is not None and earlier.value != AUTO
            is_unseen = given.known is not None and earlier.number > given.known
            if is_unseen or (decision.file and (is_old_word or is_rival)):
                return decision.model_copy(update={"unseen": was})
        if decision.file and AUTO not in (earlier.value, decision.value):
            self.warn(f"{given.file}, {given.place}: {decision.value_text} replaces {was}.")
        return decision

    def _as_comment(self, decision: Decision) -> Decision | None:
        """review.csv shows the comments that there are, so finding one there is no news."""
        own = self.history.of(decision.student) if decision.file else ()
        is_about_script = decision.field == TOTAL
        for each in (d for d in own if (d.comment, d.field) == (decision.comment, decision.field)):
            if each.review_row == decision.review_row or (is_about_script and not each.review_row):
                return None
        mark = self.history.in_force(decision.student).get("points", decision.field)
        if mark is None or decision.review_row:
            return decision
        return mark.model_copy(update={"comment": decision.comment, "source": decision.source})


def _quotes(given: Instruction, decision: Decision | None) -> bool:
    return bool(given.listed and decision and given.listed.source == decision.label)


def _subject(history: History, decision: Decision) -> tuple[str, bool, str, str]:
    """Like its topic, but the same for points and for the `ok` that confirms them."""
    if decision.action in ON_PAGE:
        return "", False, decision.what, decision.page
    is_comment = decision.action == "comment"
    return history.owner(decision), is_comment, decision.what, decision.review_row
