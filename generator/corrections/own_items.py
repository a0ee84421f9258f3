"""Following an instructor's own items, and their options, through an edit of the exam file."""

from collections.abc import Iterator, Sequence

from generator.corrections.pairing import FARTHEST, distance, paired
from generator.errors import quoted
from question_bank.kinds.concepts import Moved, OwnItem
from question_bank.options import OptionError

ISSUED = "Undo the change, or build into a new folder."


def follow(old: Sequence[OwnItem], new: Sequence[OwnItem]) -> list[Moved]:
    """Where each old item is now. Raises OptionError if a letter could change its meaning."""
    if len(old) != len(new):
        raise OptionError("own", f"{len(old)} items have become {len(new)}", ISSUED)
    places = paired(old, new, _gap, _gap_of_options)
    if places is None:
        fix = "Reword one item at a time, and build after each."
        raise OptionError("own", "it is unclear which item is which, as several have changed", fix)
    for item, place in zip(old, places, strict=True):
        if item.ask != new[place].ask and _took_over(new[place].ask, old, new):
            cause = "it has taken over the question of another item"
            raise OptionError(f"own {place + 1}", cause, ISSUED)
    pairs = zip(old, places, strict=True)
    return [Moved(item, place, _options(item, new[place], place)) for item, place in pairs]


def differences(moved: Moved, new: OwnItem) -> Iterator[tuple[str, str, str]]:
    """The key, and its old and new text. Listing the options in another order changes nothing."""
    old = moved.issued
    if old.ask != new.ask:
        yield "ask", old.ask, new.ask
    if moved.options[0] != 0:
        yield "the right option", old.answer, new.answer
    for text, place in zip(old.options, moved.options, strict=True):
        if text != new.options[place]:
            yield "wrong" if place else "answer", text, new.options[place]


def _gap(old: OwnItem, new: OwnItem) -> float:
    """An open item is known by its question alone: model answers may have been mixed up."""
    if len(old.wrong) != len(new.wrong):
        return 1
    options = ("\n".join(sorted(item.options)) if item.wrong else "" for item in (old, new))
    return max(distance(old.ask, new.ask), distance(*options))


def _gap_of_options(old: OwnItem, new: OwnItem) -> float:
    return float(set(old.options) != set(new.options))


def _took_over(ask: str, old: Sequence[OwnItem], new: Sequence[OwnItem]) -> bool:
    """Whether an issued item has given this question up to another."""
    return sum(item.ask == ask for item in old) >= sum(item.ask == ask for item in new)


def _options(old: OwnItem, new: OwnItem, place: int) -> list[int]:
    key = f"own {place + 1}"
    if len(old.wrong) != len(new.wrong):
        cause = f"{len(old.wrong)} wrong options have become {len(new.wrong)}"
        raise OptionError(key, cause, ISSUED)
    places = paired(old.options, new.options, distance)
    if places is None:
        fix = "Reword one option at a time, and build after each."
        raise OptionError(key, "it is unclear which option is which, as several have changed", fix)
    # Those who picked a wrong option must not earn the point for an answer that they never saw.
    was = old.options[places.index(0)]
    if was != old.answer and distance(was, new.answer) > FARTHEST:
        cause = f"it is unclear whether the option {quoted(was)} has become {quoted(new.answer)}"
        raise OptionError(key, cause, "If so, reword it and build; then make it the answer.")
    return places
