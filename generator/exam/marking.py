"""The [marking] table: the rounding rule, and what each verdict is worth."""

from fractions import Fraction
from typing import Annotated

from pydantic import (
    AfterValidator,
    Field,
    StrictInt,
    field_validator,
)

from generator.errors import suggestion
from question_bank.core.routes import Rule
from question_bank.core.working import MISTAKE_CODES
from question_bank.options import Amount, OptionError, Settings

HALF = Fraction(1, 2)
USUAL_MISTAKE_CREDITS = {"other_coding": HALF}


def _at_most_one(credit: Fraction) -> Fraction:
    if credit > 1:
        raise ValueError("should be a share of the points, from 0 to 1")
    return credit


Credit = Annotated[Amount, AfterValidator(_at_most_one)]


class Marking(Settings):
    decimals: Annotated[StrictInt, Field(ge=0, le=6)] = 2
    tolerance: Amount = Fraction(0)
    correct: Credit = Fraction(1)
    follow_through: Credit = Fraction(1)
    imprecise: Credit = HALF
    wrong: Credit = Fraction(0)
    blank: Credit = Fraction(0)
    unreadable: Credit = Fraction(0)
    mistakes: dict[str, Credit] = USUAL_MISTAKE_CREDITS

    @property
    def rule(self) -> Rule:
        return Rule(self.decimals, self.tolerance)

    def credit(self, verdict: str, mistake: str = "") -> Fraction:
        if verdict == "wrong" and mistake in self.mistakes:
            return self.mistakes[mistake]
        return Fraction(0) if verdict == "manual" else Fraction(getattr(self, verdict))

    @field_validator("mistakes")
    @classmethod
    def _check_codes(cls, credits: dict[str, Fraction]) -> dict[str, Fraction]:
        for code in credits:
            if code not in MISTAKE_CODES:
                raise OptionError(code, "no mistake has this code", suggestion(code, MISTAKE_CODES))
        return USUAL_MISTAKE_CREDITS | credits
