"""Coding time, rightly and wrongly."""

from dataclasses import dataclass
from decimal import Decimal

FREE_CODINGS = ("centred", "from_one", "from_zero", "halves", "from_third")
ORIGINS = {"from_one": 0, "from_zero": 1, "from_third": 3}


def code(coding, n, position):
    if coding in ORIGINS:
        return Decimal(position - ORIGINS[coding])
    from_middle = position - Decimal(n + 1) / 2
    if n % 2 or coding == "halves":
        return from_middle
    if coding == "skip_zero":
        return from_middle + Decimal("0.5").copy_sign(from_middle)
    return 2 * from_middle


@dataclass(frozen=True)
class Times:
    t: list[Decimal]
    ahead: dict[int, Decimal]  # The t of each forecast, by its horizon.

    @property
    def stride(self):
        return self.t[-1] - self.t[-2]


def coded(pen, sheet):
    n = len(sheet.series["y"])
    coding = _coding(pen, sheet.options.get("coding", "from_one"), n)
    t = pen.column("t", [code(coding, n, i) for i in range(1, n + 1)], role=None)
    return Times(t, {k: _ahead(pen, sheet, coding, k) for k in sheet.indices("forecast")})


def _coding(pen, asked, n):
    if asked == "any":
        return pen.way("coding", *FREE_CODINGS)
    errors = {
        "other_coding": lambda: "centred" if asked in ORIGINS else "from_one",
        "skipped_zero": n % 2 == 0 and asked in ("centred", "halves") and (lambda: "skip_zero"),
    }
    return pen.unless(asked, errors)


def _ahead(pen, sheet, coding, k):
    n = len(sheet.series["y"])
    in_twos = coding == "centred" and n % 2 == 0
    is_yearly = sheet.options["period"] == 1
    errors = {
        "wrong_period: one too far": lambda: code(coding, n, n + k + 1),
        "wrong_period: one too few": lambda: code(coding, n, n + k - 1),
        "wrong_period: steps of 1": in_twos and (lambda: code(coding, n, n) + k),
        "calendar_year": is_yearly and (lambda: Decimal(sheet.first_year + n + k - 1)),
    }
    return pen.unless(code(coding, n, n + k), errors)
