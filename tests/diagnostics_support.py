"""The messages in the source, and which of them the catalogue of diagnostics has.

Both are compared as skeletons: sentences with a HOLE for each placeholder. An entry comes from a
sentence if it is that sentence, with some holes filled by other strings of the source.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from templates.text.diagnostics import shapes
from templates.text.diagnostics.catalogue import Entry
from templates.text.diagnostics.parsing import Phrase, Reading, read

ROOT = Path(__file__).parent.parent
FOLDERS = ("question_bank", "generator", "grader", "templates", "trendsheet/api")
HOLE = "§"
# What is given to these is a message, however few its words.
SAYERS = re.compile(r"(?:Input|Option|Step|Formula)Error|Unmatched|Flaw|Fault|warn|error")
NAMES = ("cause", "fix", "reason", "doubt")
# Their strings are patterns, queries, or faults of our own code.
NOT_SAYERS = re.compile(
    r"compile|fullmatch|match|search|sub|split|findall|execute\w*|Markup|Heading|Definition"
    r"|(?:Type|Runtime|Assertion|Attribute|NotImplemented)Error"
)
CODE = re.compile(r"[^\x00-\x7f§²α]|\n.*\n|^(?:SELECT|INSERT|UPDATE|DELETE|PRAGMA|<)|\w,[a-z]{2}")
PLACE_IN_FRONT = re.compile(r"^§(?:, §)?: ")
SENTENCE = re.compile(r"[A-Z][a-z]+ .*\.$")


@dataclass(frozen=True)
class Sentence:
    skeleton: str
    file: str
    line: int
    is_message: bool


@cache
def sentences() -> tuple[Sentence, ...]:
    """Of every string in the source, but for docstrings."""
    files = (file for folder in FOLDERS for file in sorted((ROOT / folder).rglob("*.py")))
    found = []
    for file in files:
        name = file.relative_to(ROOT).as_posix()
        if name.startswith("templates/text/diagnostics/"):
            continue
        for line, text, is_said in _strings(ast.parse(file.read_text(encoding="utf-8")), None):
            is_message = is_said if is_said is not None else _reads_as_message(text)
            for start, end, _ in shapes.sentences(text):
                # The place in front of a warning has entries of its own.
                skeleton = PLACE_IN_FRONT.sub("", text[start:end].strip())
                has_words = re.search(r"[A-Za-z]{2}", skeleton) and " " in skeleton
                found.append(Sentence(skeleton, name, line, bool(is_message and has_words)))
            found.append(Sentence(text, name, line, False))
    return tuple(found)


def _reads_as_message(text: str) -> bool:
    has_words = re.search(r"[a-z]{2},? (?:§ )?[a-z]{2}|§ [a-z]{2,} §", text)
    is_english = (has_words and shapes.LITTLE_WORD.search(text)) or SENTENCE.match(text)
    return bool(is_english and not CODE.search(text))


def _strings(node: ast.AST, is_said: bool | None) -> Iterator[tuple[int, str, bool | None]]:
    if isinstance(node, ast.Assert) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    ):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.lineno, re.sub(r"\{\w*\}", HOLE, node.value), is_said
    elif isinstance(node, ast.JoinedStr):
        parts = (each.value if isinstance(each, ast.Constant) else HOLE for each in node.values)
        yield node.lineno, "".join(parts), is_said
        for each in node.values:
            if isinstance(each, ast.FormattedValue):
                yield from _strings(each.value, None)
    else:
        if joint := _joint(node):
            yield joint.lineno, f"{HOLE}{joint.value!s}{HOLE}", False
        for child in ast.iter_child_nodes(node):
            yield from _strings(child, _is_said(node, is_said))


def _joint(node: ast.AST) -> ast.Constant | None:
    """Of `" needs ".join(...)`."""
    is_join = isinstance(node, ast.Attribute) and node.attr == "join"
    return node.value if is_join and isinstance(node.value, ast.Constant) else None


def _is_said(node: ast.AST, around: bool | None) -> bool | None:
    """Whether the strings in a node are messages. None where only their words can tell."""
    if isinstance(node, ast.Call):
        name = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
        return True if SAYERS.fullmatch(name) else False if NOT_SAYERS.fullmatch(name) else None
    if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") in NAMES:
        return True
    return around


def entries_that_read(skeleton: str) -> set[Entry] | None:
    """Those that `said` uses on it, with 1 for each hole. None if some of it stays English."""
    reading = read(skeleton.replace(HOLE, "1"))
    return None if reading.unread else set(entries_in(reading))


def entries_in(reading: Reading) -> Iterator[Entry]:
    for phrase in (piece for piece in reading.pieces if isinstance(piece, Phrase)):
        yield phrase.entry
        for filling in phrase.fillings:
            yield from entries_in(filling)


def skeleton_of(entry: Entry) -> str:
    return HOLE.join(entry.literals)


@cache
def _skeletons() -> dict[str, tuple[str, ...]]:
    return {each.skeleton: tuple(each.skeleton.split(HOLE)) for each in sentences()}


@cache
def origins(skeleton: str) -> frozenset[str]:
    """The source's strings that this skeleton is made of. None of them, if it is stale."""
    frames = [
        source
        for source, literals in _skeletons().items()
        if len(literals) > 1
        and (len(literals) <= 3 or re.search("[a-z]", source))
        and all(part.strip() in skeleton for part in literals)
    ]
    return _made_of(skeleton, tuple(frames), 1 if skeleton in _skeletons() else 2, is_whole=True)


@cache
def _made_of(
    text: str, frames: tuple[str, ...], depth: int, is_whole: bool = False
) -> frozenset[str]:
    if text in ("", HOLE):
        return frozenset([HOLE])
    found = ({text} & _skeletons().keys()) | _numbered().get(text, set())
    for frame in frames if depth else ():
        # One with no words, such as f"{was}{but}", fits anything, and is slow to rule out.
        if not is_whole and not re.search("[A-Za-z(]", frame):
            continue
        for fillings in _fillings(_skeletons()[frame], text):
            if text not in fillings and all(_made_of(f, frames, depth - 1) for f in fillings):
                found |= {frame}.union(*(_made_of(f, frames, depth - 1) for f in fillings))
    return frozenset(found)


@cache
def _numbered() -> dict[str, set[str]]:
    """An entry may take any number where the source spells some out, as in "10 times"."""
    found: dict[str, set[str]] = {}
    for each in _skeletons():
        found.setdefault(re.sub(r"\b\d+\b", HOLE, each), set()).add(each)
    return found


def _fillings(literals: tuple[str, ...], skeleton: str) -> Iterator[tuple[str, ...]]:
    """A hole at either end may be a whole other sentence, which takes its space with it."""
    for padded in (skeleton, f" {skeleton}", f"{skeleton} "):
        if padded.startswith(literals[0]):
            yield from _cuts(literals[1:], padded[len(literals[0]) :])


def _cuts(literals: tuple[str, ...], text: str) -> Iterator[tuple[str, ...]]:
    if len(literals) == 1:
        if text.endswith(literals[0]):
            yield (text[: len(text) - len(literals[0])],)
        return
    for at in range(len(text) + 1):
        is_in_a_word = text[at - 1 : at].isalpha() and text[at : at + 1].isalpha()
        if text.startswith(literals[0], at) and not is_in_a_word:
            for rest in _cuts(literals[1:], text[at + len(literals[0]) :]):
                yield (text[:at], *rest)
