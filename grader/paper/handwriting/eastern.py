"""Keeps Arabic-Indic and Persian digits from passing for Western ones.

The recogniser does not know them. Most come out as letters, but ١ ٥ ٦ ٩ ۶ are the very shapes of
1 0 7 9 4, and now and then ٤ ٢ ٥ pass for 2 5 6.
"""

from grader.paper.handwriting.layout import Layout

# How far a digit shows that the hand is Western.
EVIDENCE = {"3": 2, "8": 2, "2": 1, "5": 1, "6": 1}
# What the recogniser makes of ٢ ٣ ٤ ٧ ٨ ۵, and seldom of a Western digit.
LOOK_ALIKES = set("VΛrYEΔà八人下へ")


def is_plainly_western(digits: str) -> bool:
    # A longer number had more chances to show a digit that passes for none.
    return sum(EVIDENCE.get(digit, 0) for digit in digits) >= (1 if len(digits) > 2 else 2)


def looks_eastern(text: str, layout: Layout) -> bool:
    """Only names the reason why a box goes to a person."""
    zeros = [
        blot
        for blot in layout.strays
        if 0.3 < layout.level(blot.x, blot.y) < 0.7 and blot.width < 2 * blot.height
    ]
    return bool(zeros or LOOK_ALIKES & set(text)) and not set("38") & set(text)
