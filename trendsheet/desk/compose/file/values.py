"""Values in nested tables, and one `key = value` statement as tomlkit writes it."""

from decimal import Decimal
from typing import Any

import tomlkit
from tomlkit.items import Array, Float, InlineTable, Item, Trivia

from trendsheet.desk.compose.file.statements import Place

LONGEST_LINE, PER_LINE = 90, 12


def at(value: Any, place: Place) -> Any:
    """None where there is nothing."""
    for key in place:
        if isinstance(value, dict):
            value = value.get(key)
        elif isinstance(value, list) and isinstance(key, int) and 0 <= key < len(value):
            value = value[key]
        else:
            return None
    return value


def changed(value: Any, place: Place, new: Any) -> Any:
    """A copy with `new` at that place. None removes what is there."""
    if not place:
        return new
    key, inner = place[0], changed(at(value, place[:1]), place[1:], new)
    if isinstance(key, int):
        items = value if isinstance(value, list) else []
        return [*items[:key], *([] if inner is None else [inner]), *items[key + 1 :]]
    table = {**(value if isinstance(value, dict) else {}), key: inner}
    return {name: each for name, each in table.items() if each is not None}


def is_same(one: Any, other: Any) -> bool:
    """To Python, true is 1. The order of a step's options matters too."""
    if isinstance(one, dict) and isinstance(other, dict):
        return is_same(list(map(list, one.items())), list(map(list, other.items())))
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(is_same, one, other))
    return type(one) is type(other) and str(one) == str(other)


def essence(value: Any) -> Any:
    """To compare by. A table that holds nothing is as good as none."""
    if isinstance(value, dict):
        inner = {key: essence(each) for key, each in value.items()}
        return {key: each for key, each in inner.items() if each not in ({}, [])}
    if isinstance(value, list):
        return list(map(essence, value))
    return f"{value.normalize()}" if isinstance(value, Decimal) else repr(value)


def statement(keys: Place, value: Any) -> str:
    return f"{dotted(keys)} = {_item(value, is_outermost=True).as_string()}\n"


def dotted(keys: Place) -> str:
    return ".".join(tomlkit.key(key).as_string() for key in keys if isinstance(key, str))


def restated(text: str, keys: Place, old: Any, new: Any) -> str:
    """With its comments, and with the spelling of whatever stays in a list or a table."""
    document = tomlkit.parse(text)
    holder: Any = document
    for key in keys[:-1]:
        holder = holder[key]
    _replace(holder, keys[-1], old, new, is_outermost=True)
    return document.as_string()


def comment_on(text: str, keys: Place) -> str:
    """What follows the value on its line."""
    item: Any = tomlkit.parse(text)
    for key in keys:
        item = item.item(key)
    return str(item.trivia.comment)


def _replace(holder: Any, key: str | int, old: Any, new: Any, is_outermost: bool = False) -> None:
    item = holder[key]
    if isinstance(item, InlineTable) and isinstance(new, dict) and list(old) == list(new):
        for name in (name for name in new if not is_same(old[name], new[name])):
            _replace(item, name, old[name], new[name])
    elif isinstance(item, Array) and isinstance(new, list) and _is_laid_out(item, old, new):
        for index in (k for k in range(min(len(old), len(new))) if not is_same(old[k], new[k])):
            _replace(item, index, old[index], new[index])
        for _ in old[len(new) :]:
            del item[len(item) - 1]
        item.extend(map(_item, new[len(old) :]))
    else:
        holder[key] = _item(new, is_outermost)


def _is_laid_out(item: Array, old: list[Any], new: list[Any]) -> bool:
    return len(old) == len(new) or (bool(new) and "#" in item.as_string())


def _item(value: Any, is_outermost: bool = False) -> Item:
    if isinstance(value, Decimal):
        text = f"{value:f}" if value.is_finite() else str(float(value))
        return Float(float(value), Trivia(), text if not text[-1:].isdigit() else _pointed(text))
    if isinstance(value, dict):
        pairs = ", ".join(f"{dotted((key,))} = {_item(v).as_string()}" for key, v in value.items())
        return tomlkit.value(f"{{ {pairs} }}" if value else "{}")
    if isinstance(value, list):
        return tomlkit.value(_listed([_item(each).as_string() for each in value], is_outermost))
    if isinstance(value, str):
        return _string(value, is_outermost)
    item: Item = tomlkit.item(value)
    return item


def _pointed(number: str) -> str:
    return number if "." in number else f"{number}.0"


def _listed(items: list[str], may_wrap: bool) -> str:
    line = f"[{', '.join(items)}]"
    if len(line) <= LONGEST_LINE or not may_wrap:
        return line
    count = max(1, min(PER_LINE, LONGEST_LINE // (max(map(len, items)) + 2)))
    rows = (", ".join(items[start : start + count]) for start in range(0, len(items), count))
    return "[\n" + "".join(f"    {row},\n" for row in rows) + "]"


def _string(text: str, may_wrap: bool) -> Item:
    """tomlkit writes the escape character as \\e, which the exam's reader does not know."""
    lines = text.split("\n") if may_wrap else [text]
    escaped = ["".join(map(_escaped, line)) for line in lines]
    return tomlkit.value(
        '"""\n{}"""'.format("\n".join(escaped)) if lines[1:] else f'"{escaped[0]}"'
    )


def _escaped(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    return f"\\u{ord(character):04X}" if character < " " or character == "\x7f" else character
