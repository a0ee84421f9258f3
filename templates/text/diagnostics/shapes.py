"""What the pieces of a message look like. Each pattern here takes linear time."""

import re

# As repr() writes a text: in double quotation marks only if it has an apostrophe.
QUOTE = r"""'(?:[^'\\]|\\.){0,700}+'|"(?:[^"'\\]|\\.){0,700}+'(?:[^"\\]|\\.){0,700}+\""""
QUOTED = re.compile(rf"(?<![^\s(])(?:{QUOTE})(?!\w)")
NUMBER = re.compile(r"[-−]?[0-9]++(?:[.,/][0-9]++)*+(?:[eE][-+]?[0-9]++)?")
KEY = re.compile(r"\w[\w./-]*+")
WORD = re.compile(r"\S++")
# Three dots end no sentence, and a question keeps its mark.
STOP = re.compile(r"(?:(?<!\.)\.|(?<=\.\.\.)\.|(?<=\?))(?:\s++|\Z)|\n\s*+")
COMMA = re.compile(r"([,;] )")
CONJUNCTION = re.compile(r"( and | or )")
COMMA_OR_CONJUNCTION = re.compile(r"(, | and | or )")
FILE = re.compile(
    r"\S[/\\]\S|\.(?:[ct]sv|xlsx?|ods|toml|json|txt|md|pdf|zip|html?|docx?|png|jpe?g|sqlite3?)\Z",
    re.IGNORECASE,
)
# Few sentences do without all of these, and few ids, labels or keys have one.
LITTLE_WORD = re.compile(
    r"(?<!\S)(?:[Tt]he|[Ii]ts?|[Tt]his|[Tt]hat|[Tt]hey|them|is|are|was|were|be|ha(?:s|ve|d)|not?"
    r"|an?|of|to|in|on|for|with|and|or|but|if|can(?:not)?|must|should|may|will|would)(?![^\s,.])"
)
HIDDEN = "\0"


def masked(text: str) -> str:
    """With the inside of each quotation blotted out, since nothing in it is ours."""
    return QUOTED.sub(lambda found: found[0][0] + HIDDEN * (len(found[0]) - 1), text)


def is_prose(text: str) -> bool:
    """Whether it reads as English, rather than as a name."""
    return " " in text and bool(LITTLE_WORD.search(text)) and not FILE.search(text)


def sentences(text: str) -> list[tuple[int, int, int]]:
    """Where each starts, where its words end, and where the next starts."""
    found, start = [], 0
    for stop in STOP.finditer(masked(text)):
        if stop.start() > start:
            found.append((start, stop.start(), stop.end()))
            start = stop.end()
    return [*found, (start, len(text), len(text))] if start < len(text) else found
