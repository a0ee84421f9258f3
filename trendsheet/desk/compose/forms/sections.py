"""The outline of an exam, and the form of one of its sections."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from markupsafe import Markup

from generator.exam.pools import is_pool
from question_bank.series import SeriesQuestion
from trendsheet.desk.compose.checks.checking import Checked, section_of
from trendsheet.desk.compose.checks.places import name_of, place_of, question_named
from trendsheet.desk.compose.edits.references import question_places
from trendsheet.desk.compose.file.document import TABLES
from trendsheet.desk.compose.file.statements import Place
from trendsheet.desk.compose.file.values import at
from trendsheet.desk.compose.forms import layout
from trendsheet.desk.compose.forms.choices import earlier_series, title_at
from trendsheet.desk.compose.forms.fields import Field, Former, Item
from trendsheet.desk.compose.forms.labels import kind_line
from trendsheet.desk.compose.forms.parts import PartRow, part_rows
from trendsheet.desk.compose.forms.schema import is_question_at, kind_at, model_at, shapes_at
from trendsheet.desk.compose.reading import Table
from trendsheet.web.site import words

HEADING, PRINT_ROOM = "heading", "print_room"
SETTINGS = (HEADING, PRINT_ROOM, *TABLES)


class Entry(NamedTuple):
    name: str
    title: Markup
    place: Place = ()  # Of a question or an alternative.
    points: Fraction | None = None


@dataclass
class Section:
    entry: Entry
    item: Item
    line: Markup = field(default_factory=Markup)
    problems: Sequence[Markup] = ()
    # A question's own pieces.
    source: str = ""
    sources: Sequence[str] = ()
    numbers: Sequence[Field] = ()
    parts: Sequence[PartRow] = ()
    by_part: Mapping[str, Field] = field(default_factory=dict)
    is_pool: bool = False


def outline(checked: Checked) -> Iterator[Entry]:
    for name in SETTINGS:
        yield Entry(name, words()(f"compose.section.{name}"))
    for place in question_places(checked.raw):
        title, question = title_at(checked.raw, place), checked.question(place)
        yield Entry(name_of(place), title, place, question.maximum if question else None)


def section_name(place: Place) -> str:
    """Of the section whose form shows this place."""
    if place[:1] == ("question",) and len(place) > 1:
        return name_of(section_of(place))
    key = next(iter(place), "")
    return str(key) if key in TABLES else PRINT_ROOM if key in layout.PRINT_ROOM else HEADING


def shown_section(raw: Table, wanted: str) -> str:
    """A section that is gone gives way to its question, or to the first."""
    names = list(map(name_of, question_places(raw)))
    fitting = (wanted, name_of(place_of(wanted)[:2]), *names, HEADING)
    return next(name for name in fitting if name in (*SETTINGS, *names))


def warnings_of(checked: Checked, section: str) -> list[str]:
    """Those about this question, and those about none."""
    found = []
    for warning in checked.warnings:
        place = question_named(checked.raw, warning.partition(" ")[0].rstrip(":"))
        if place is None or place[:2] == place_of(section)[:2]:
            found.append(warning)
    return found


def form_of(entry: Entry, former: Former) -> Section:
    if is_question_at(entry.place):
        section = _question(entry, former)
        section.problems = [] if section.is_pool else former.claim(entry.place)
        return section
    if entry.name in TABLES:
        item = former.item((entry.name,))
        return Section(entry, item, problems=former.claim((entry.name,)))
    keys = [key for key in shapes_at(former.raw, ()) if key not in ("question", *TABLES)]
    keys = [key for key in keys if section_name((key,)) == entry.name]
    return Section(entry, former.item((), layout.arranged(keys, layout.FOLDS["exam"], _first())))


def _first() -> Sequence[str]:
    folded = {key for fold in layout.FOLDS["exam"] for key in fold.keys}
    return [key for key in layout.ORDER["exam"] if key not in folded]


def _question(entry: Entry, former: Former) -> Section:
    raw, place = former.raw, entry.place
    table, kind = at(raw, place), kind_at(raw, place)
    keys = [key for key in shapes_at(raw, place) if key != "id" or len(place) == 2 or key in table]
    if is_pool(table):
        return _pool(entry, former, keys)
    has_series = issubclass(model_at(raw, place) or object, SeriesQuestion)
    merged = {**at(raw, place[:2]), **table}
    source = next((key for key in ("series", "data") if key in merged), "drawn") * has_series
    wanted = {"drawn": ["n"], "series": ["series"], "data": ["data"]}.get(source, ["data"])
    wanted += ["column"] if isinstance(merged.get("data"), str) else []
    numbers = [key for key in layout.SOURCES if key in keys and (key in wanted or key in table)]
    numbers = [key for key in numbers if has_series or key != "n"]
    apart = (*layout.PARTS, *numbers, *(layout.SOURCES if has_series else ["column"]))
    folds = layout.arranged(
        [k for k in keys if k not in apart], layout.OF_QUESTION, _ahead(raw, place)
    )
    return Section(
        entry,
        former.item(place, folds),
        kind_line(kind),
        source=source,
        sources=[
            "drawn",
            "data",
            *["series"] * (bool(earlier_series(raw, place)) or source == "series"),
        ],
        numbers=list(former.fields(place, numbers).values()),
        parts=part_rows(former.checked, place),
        by_part=former.fields(place, layout.PARTS),
    )


def _ahead(raw: Table, place: Place) -> Sequence[str]:
    """A kind that works with seasons has its period among the first."""
    model = model_at(raw, place)
    period = model.model_fields.get("period") if model else None
    seasons = ["period"] if period and period.default != 1 else []
    return [*layout.FIRST.get(kind_at(raw, place), ()), *seasons, "forecast", "model"]


def _pool(entry: Entry, former: Former, keys: Sequence[str]) -> Section:
    """Whatever is set here goes to each alternative that does not set it."""
    table = at(former.raw, entry.place)
    is_scaled = not isinstance(table.get("points"), dict)
    by_part = [key for key in layout.PARTS if key in table and not (key == "points" and is_scaled)]
    shared = [key for key in keys if key not in ("id", *layout.PARTS)]
    folds = [layout.Fold("", ["points"] * is_scaled), layout.Fold("shared", shared)]
    item = former.item(entry.place, [*folds, layout.Fold("identity", ["id"])])
    section = Section(entry, item, words()("compose.pool_line"), is_pool=True)
    if by_part:
        section.by_part = former.fields(
            entry.place, [k for k in layout.PARTS if k != "points" or not is_scaled]
        )
        section.parts = part_rows(former.checked, entry.place)
    own = (fault.place for fault in former.checked.faults if section_of(fault.place) == entry.place)
    section.problems = [problem for place in own for problem in former.claim(place)]
    return section
