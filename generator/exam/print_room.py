"""The keys of an exam that say what stands around its questions on paper."""

import datetime as clock
import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field, PlainSerializer, PlainValidator

from question_bank.options import OptionError

# Earlier than this, a date that looks Gregorian is in another calendar.
GREGORIAN_DATE = re.compile(r"(19|2\d)\d\d-\d\d-\d\d")
LONGEST_DATE = 100
MOST_WORKING_SPACE = 220
STORED_LOGO = re.compile(r"data:image/(png|jpeg);base64,[A-Za-z0-9+/]+=*")


def _day(given: Any) -> clock.date | str:
    if isinstance(given, clock.datetime) or not isinstance(given, clock.date | str):
        raise ValueError("should be a day, such as 2027-01-14, or text in quotation marks")
    text = str(given)
    if len(text) > LONGEST_DATE:
        raise ValueError(f"should have at most {LONGEST_DATE} characters")
    if not GREGORIAN_DATE.fullmatch(text):
        return text
    try:
        return clock.date.fromisoformat(text)
    except ValueError:
        raise ValueError("should be a day that exists, as year-month-day") from None


def _working_space(given: Any) -> int | Mapping[str, int]:
    heights = given.values() if isinstance(given, dict) else [given]
    if not all(type(each) is int and 0 <= each <= MOST_WORKING_SPACE for each in heights):
        raise ValueError(
            f"should be whole millimetres from 0 to {MOST_WORKING_SPACE}, "
            "as in working_space = 40 or working_space = { q2 = 80 }"
        )
    return dict(given) if isinstance(given, dict) else int(given)


def _logo(given: Any) -> str:
    if not isinstance(given, str) or not STORED_LOGO.fullmatch(given):
        raise OptionError("", "it names no picture", 'Name a file, as in logo = "logo.png".')
    return given


def _templates(given: Any) -> Mapping[str, str]:
    if not isinstance(given, dict) or not all(isinstance(text, str) for text in given.values()):
        raise OptionError("", "it names no folder", 'Name one, as in templates = "layout".')
    return dict(given)


Day = Annotated[clock.date | str, PlainValidator(_day), PlainSerializer(str)]
Minutes = Annotated[int, Field(strict=True, ge=1, le=6000)]
AS_IT_IS = PlainSerializer(lambda value: value)
WorkingSpace = Annotated[int | Mapping[str, int], PlainValidator(_working_space), AS_IT_IS]
# The exam file names these two by path. The exam holds their content, so that a late student's
# sheet cannot differ from the others, and the assignment folder can be moved.
Logo = Annotated[str, PlainValidator(_logo), AS_IT_IS]
Templates = Annotated[Mapping[str, str], PlainValidator(_templates), AS_IT_IS]
