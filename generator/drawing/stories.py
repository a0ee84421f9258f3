"""The stories that drawn series are told with. Their words are in the language files."""

from dataclasses import dataclass

from question_bank.dice import Dice

WINTER, SPRING, SUMMER, AUTUMN = 0.08, 0.33, 0.58, 0.70
YEAR_STARTS = {"gregorian": 0.0, "solar_hijri": 0.22}


@dataclass(frozen=True)
class Story:
    name: str
    peak: float | None = None  # How far into the Gregorian year its high season falls.


RISING = [Story(name) for name in ("furniture", "dates", "enrolment", "cement", "solar")]
FALLING = [Story(name) for name in ("scrap", "letters", "leaks")]
SEASONAL_RISING = [
    Story("ice_cream", SUMMER),
    Story("hotels", SUMMER),
    Story("gas", WINTER),
    Story("stationery", AUTUMN),
    Story("seedlings", SPRING),
]
SEASONAL_FALLING = [Story("heating_oil", WINTER), Story("postcards", SUMMER)]
ANY_DIRECTION = Story("orders")
ANY_SIGN = Story("balance")
BY_THE_HOUR = Story("customers", 0.3)


def story_for(dice: Dice, direction: int, seasonal: bool) -> Story:
    """`direction` is 1, -1, or 0 where the class has both."""
    if direction == 0:
        return ANY_DIRECTION
    if seasonal:
        return dice.pick(SEASONAL_RISING if direction > 0 else SEASONAL_FALLING)
    return dice.pick(RISING if direction > 0 else FALLING)
