"""What a student is told before an attempt is spent."""

from collections.abc import Iterator

from grader.homework.rules import Standing
from question_bank.core.text import Text

BLANKS = "blanks"
# By code. A page sends back the codes of those that it showed.
Cautions = dict[str, Text]


def about_the_attempt(standing: Standing) -> Cautions:
    """Those that hold whatever is typed."""
    cautions = {}
    if standing.is_open_late:
        cautions["late"] = Text("homework.caution.late", percent=100 * standing.rules.late)
    if standing.attempts_left == 1 and not standing.closed:
        cautions["last"] = Text("homework.caution.last")
    return cautions


def before_handing_in(standing: Standing, answered: int, asked: int) -> Cautions:
    return dict(_about_the_answers(standing, answered, asked)) | about_the_attempt(standing)


def _about_the_answers(standing: Standing, answered: int, asked: int) -> Iterator[tuple[str, Text]]:
    attempts = standing.account.attempts
    before = len(attempts[-1].answers) if attempts else 0
    if answered < before:
        # The counts are in the code: to accept losing one answer is not to accept losing ten.
        text = Text("homework.caution.fewer", now=answered, before=before)
        yield f"fewer.{answered}.{before}", text
    elif answered < asked:
        yield BLANKS, Text("homework.caution.blanks")
