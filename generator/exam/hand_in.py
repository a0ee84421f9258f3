"""The [hand_in] table: when answers are due, and which attempt counts."""

import datetime as clock
from fractions import Fraction
from typing import Any, Literal
from zoneinfo import ZoneInfo, available_timezones

from pydantic import ValidationInfo, field_validator

from generator.errors import quoted
from generator.exam.marking import Credit
from question_bank.options import OptionError, Settings

DateOrder = Literal["day/month", "month/day"]
ZONE_EXAMPLE = 'timezone = "Europe/Paris"'


class HandIn(Settings):
    timezone: str | None = None
    """The zone of every time that names none, in this table and in answer files."""
    deadline: clock.datetime | None = None
    """A date alone means the end of that day."""
    counts: Literal["latest", "first", "best"] = "latest"
    late: Credit = Fraction(0)
    """The share of its marks that late work keeps, when nothing came on time."""
    dates: DateOrder | None = None
    """How answer files mean 3/4/2025."""

    @property
    def zone(self) -> clock.tzinfo:
        if self.timezone:
            return ZoneInfo(self.timezone)
        return (self.deadline.tzinfo if self.deadline else None) or clock.UTC

    @field_validator("timezone")
    @classmethod
    def _check_zone(cls, name: str | None) -> str | None:
        if name is None:
            return None
        known = {zone.casefold(): zone for zone in available_timezones()}
        if name.casefold() not in known:
            city = f"/{name.rpartition('/')[2].casefold().replace(' ', '_')}"
            near = sorted(zone for key, zone in known.items() if key.endswith(city))
            fix = f"Did you mean {near[0]}?" if near else f"Name it as in {ZONE_EXAMPLE}."
            raise OptionError("", f"{quoted(name)} is not a time zone", fix)
        return known[name.casefold()]

    @field_validator("deadline", mode="before")
    @classmethod
    def _read_deadline(cls, given: Any) -> Any:
        if given is None or isinstance(given, clock.datetime):
            return given
        try:
            text = str(given)
            moment = clock.datetime.fromisoformat(text if "-" in text else "")
        except ValueError:
            raise ValueError("should be a date and time, such as 2027-01-14 10:00:00") from None
        is_date = len(text) <= len("2027-01-14")
        return moment.replace(hour=23, minute=59, second=59) if is_date else moment

    @field_validator("deadline")
    @classmethod
    def _place_deadline(
        cls, deadline: clock.datetime | None, info: ValidationInfo
    ) -> clock.datetime | None:
        if deadline is None or deadline.tzinfo:
            return deadline
        if not info.data.get("timezone"):
            # This computer's zone would be a guess, and on a server usually a wrong one.
            raise OptionError("", "it names no time zone", f"Add a line such as {ZONE_EXAMPLE}.")
        offset = deadline.replace(tzinfo=ZoneInfo(info.data["timezone"])).utcoffset()
        return deadline.replace(tzinfo=clock.timezone(offset or clock.timedelta()))


def extended(
    usual: clock.datetime | None, extension: clock.datetime | None
) -> clock.datetime | None:
    """One student's deadline. An extension never shortens the class's time."""
    return max(usual, extension) if usual and extension else usual
