"""How often Python looks for garbage, in the processes that are ours to set."""

import gc

# Each student's working is about a thousand objects in cycles. Python's own pace walks them again
# and again while they are in use; a much slower one finds them gone from the processor's cache.
YOUNG_OBJECTS = 6_000
# What outlives a few students is a result, and stays to the end.
YOUNG_ROUNDS, MIDDLE_ROUNDS = 20, 100


def pace(young_objects: int = YOUNG_OBJECTS) -> None:
    gc.set_threshold(young_objects, YOUNG_ROUNDS, MIDDLE_ROUNDS)


def spare_what_exists() -> None:
    """Never walk the objects made so far, in a process that has just been forked or is ending."""
    gc.freeze()
