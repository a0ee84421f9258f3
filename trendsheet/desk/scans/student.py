"""What a student's own page shows of their scanned script."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.homework.marked import Marked
from grader.paper.confirming import paper_script
from grader.paper.pile.model import PaperScript
from trendsheet.desk.scans.cards import Card, Cards
from trendsheet.desk.scans.ids import IdCard
from trendsheet.desk.scans.pile import confirming


@dataclass(frozen=True)
class ScannedScript:
    script: PaperScript
    cards: Mapping[str, Card]  # By field.
    written_id: IdCard


def scanned_script(result: Marked | None) -> ScannedScript | None:
    if not (result and (script := paper_script(result.script))):
        return None
    answers = confirming().answers_of(result.script.student)
    cards = Cards().of([each for each in answers if each.field not in script.missing_fields])
    return ScannedScript(script, {card.answer.field: card for card in cards}, IdCard(script))
