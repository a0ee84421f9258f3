"""The lines of a student's page that can change while it stays open."""

from markupsafe import Markup

from grader.homework.cautions import about_the_attempt
from grader.homework.class_sheets import ClassSheets
from grader.homework.rules import Standing
from templates.web.helpers import moment

NOTICE = Markup('<div class="{}" role="status" id="{}">{}</div>')
SPACE = Markup(" ")


class Status:
    def __init__(self, sheets: ClassSheets, standing: Standing) -> None:
        self.standing, self.words, self.zone = standing, sheets.words, sheets.exam.hand_in.zone

    def for_script(self) -> dict[str, object]:
        """The time goes as what is left of it, because the device's clock may be wrong."""
        standing, deadline = self.standing, self.standing.deadline
        return {
            "closed": standing.closed is not None,
            "attempts": len(standing.account.attempts),
            "is_handed_in": standing.account.is_handed_in,
            "seconds_left": (deadline - standing.now).total_seconds() if deadline else None,
            "lines": self.lines(),
        }

    def lines(self) -> dict[str, Markup]:
        """By the id of the element that holds each."""
        standing = self.standing
        used, allowed = len(standing.account.attempts), standing.rules.attempts
        return {
            "notices": self._receipt() + self._closing(),
            "deadline": self._deadline(),
            "attempts": self.words("homework.out_of", part=used, whole=allowed),
            "outlook": self._outlook(),
        }

    def _receipt(self) -> Markup:
        if self.standing.has_accepted_draft:
            return NOTICE.format("notice good", "receipt", self.words("homework.draft_accepted"))
        if not self.standing.account.attempts:
            return Markup("")
        last = self.standing.account.attempts[-1]
        said = self.words("homework.receipt", number=last.number, time=moment(last.time, self.zone))
        return NOTICE.format("notice good", "receipt", said)

    def _closing(self) -> Markup:
        if self.standing.closed:
            return NOTICE.format("notice", "closed", self._outlook())
        if self.standing.is_open_late:
            said = self.words("homework.late_now", percent=100 * self.standing.rules.late)
            return NOTICE.format("notice", "late", said)
        return Markup("")

    def _deadline(self) -> Markup:
        if self.standing.deadline is None:
            return self.words("homework.no_deadline")
        tag = Markup(' <span class="tag">{}</span>').format(self.words("homework.extended"))
        return moment(self.standing.deadline, self.zone) + (
            tag if self.standing.is_extended else ""
        )

    def _outlook(self) -> Markup:
        """What pressing Hand in would do, or why it cannot be pressed."""
        standing = self.standing
        if not standing.closed:
            return SPACE.join(map(self.words.html, about_the_attempt(standing).values()))
        keys = [standing.closed] + ([] if standing.has_work else ["not_handed_in"])
        return SPACE.join(self.words(f"homework.{key}") for key in keys)
