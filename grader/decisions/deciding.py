"""Instructions as new decisions, in the light of those that were made before."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime

from generator.errors import InputError
from generator.files.decoding import Warn
from grader.decisions.checking import Checker
from grader.decisions.decision import AUTO, MATTERS, OK, Decision, Draft
from grader.decisions.history import History, Topic
from grader.decisions.instructions import Instruction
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
    batch = _Batch(roll.history, Checker(roll, drafts), warn)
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
        raise InputError(source, "", f"decision {number} is undone already", "Nothing was changed.")
    who = {"student": undone.student, "variant": undone.variant}
    return Decision.model_validate(
        {"number": count + 1, "time": now, "source": source, "action": "undo", "value": str(number)}
        | who
    )


class _Batch:
    def __init__(self, history: History, checker: Checker, warn: Warn) -> None:
        self.history, self.checker, self.warn = history, checker, warn
        self._given: dict[Topic, tuple[Decision, Instruction]] = {}
        self._from_files = {(_subject(history, d), d.source): d for d in history.decisions}

    def decisions(self, given: Instruction) -> Iterator[Decision]:
        topic = self.checker.topic(given)
        if self._was_taken(topic, given):
            return
        decision = self.checker.valued(topic, given)
        for each in self._meant(decision, given):
            if self._is_first(each, given) and (new := self._if_new(each, given)):
                yield new

    def _was_taken(self, topic: Decision, given: Instruction) -> bool:
        """A file that is named on every run must neither renew its marks nor reverse an appeal."""
        earlier = self._from_files.get((_subject(self.history, topic), topic.source))
        if not (given.file_row and earlier and earlier.file_row == given.file_row):
            return False
        if (state := self.history.state(earlier)) != "in force":
            since = f"was taken as decision {earlier.number}, which has since been {state}"
            self.warn(f"{given.file}, {given.place} {since}. It was not taken again.")
        return True

    def _meant(self, decision: Decision, given: Instruction) -> Iterator[Decision]:
        """`ok` for something decided by hand decides the same again, on today's grounds."""
        in_force = self.history.in_force(decision.student)
        if (
            decision.value == AUTO
            and decision.action == "points"
            and in_force.get("ok", decision.field)
        ):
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

    def _is_first(self, decision: Decision, given: Instruction) -> bool:
        first, origin = self._given.setdefault(self.history.topic(decision), (decision, given))
        if first.value != decision.value:
            where = origin.place if origin.file == given.file else f"{origin.file}, {origin.place}"
            what = f"other points for {decision.field}" if decision.action == "points" else ""
            cause = f"{where} gives this student {what or f'another {decision.what}'}"
            raise given.error(cause, "Keep one of the two.")
        return first is decision or decision.comment not in ("", first.comment)

    def _if_new(self, decision: Decision, given: Instruction) -> Decision | None:
        earlier = self.history.latest.get(self.history.topic(decision))
        if decision.action == "comment":
            return None if decision.comment in self._comments(decision) else decision
        if earlier is None or not given.file_row:
            return decision
        if (earlier.value, earlier.attempt) != (decision.value, decision.attempt):
            if AUTO not in (earlier.value, decision.value) and not given.listed:
                was = f"{earlier.value_text} from {earlier.source} (decision {earlier.number})"
                self.warn(f"{given.file}, {given.place}: {decision.value_text} replaces {was}.")
            return decision
        # A bare row that repeats a mark does not show that anybody has seen what has changed.
        if given.listed or given.value.strip().casefold() == OK:
            return decision
        is_reworded = decision.comment not in ("", earlier.comment)
        return decision.model_copy(update={"grounds": earlier.grounds}) if is_reworded else None

    def _comments(self, decision: Decision) -> set[str]:
        """review.csv shows these, so finding one there is no news."""
        own = self.history.in_force(decision.student)
        about = (decision.field, decision.review_row)
        return {
            each.comment
            for each in own
            if (each.field, each.review_row) == about
            or (decision.field == TOTAL == each.field and each.action != "comment")
        }


def _subject(history: History, decision: Decision) -> tuple[str, bool, str, str]:
    """Like its topic, but the same for points and for the `ok` that confirms them."""
    is_comment = decision.action == "comment"
    return history.owner(decision), is_comment, decision.what, decision.review_row
