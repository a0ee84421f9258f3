"""Piles that are put straight into an assignment's store, as if their pages had been read.

The class is that of tests/grader/classroom.py: a = 12.57, b = 2.71, and the forecast is a + 5b.
"""

import hashlib
import io

from PIL import Image

from generator.assignment import read_assignment
from grader.paper.boxes import Seen
from grader.paper.confirming import Confirming
from grader.paper.pile import store
from grader.paper.pile.model import Box, Page
from tests.grader.classroom import Classroom
from tests.support import write_csv

QUESTION = """
[[question]]
kind = "least_squares"
data = [4, 7, 10, 13, 16, 18, 20]
forecast = [2]
ask = ["intercept", "slope", "direction", "forecast"]
"""
FIELDS = (("q1.intercept", "q1.slope"), ("q1.direction", "q1.forecast.2"))
RIGHT = {"intercept": "12.57", "slope": "2.71", "direction": "rising", "forecast": "26.12"}
# 12.57 + 5 x 2.91
SLIP = {"slope": "2.91", "forecast": "27.12"}
BLANK = Seen("blank", "", is_confident=True)


def unsure(text):
    return Seen("number", text)


class PaperRoom(Classroom):
    def __init__(self, folder, settings="", **options):
        super().__init__(folder, settings, **{"questions": QUESTION, **options})

    def script(self, student, written_id=None, fields=FIELDS, **written):
        """Its pages. An answer is a confident reading, or else what was Seen."""
        records = read_assignment(self.out).students
        variant = next(record.variant for record in records if record.id == student)
        written, pages = RIGHT | written, []
        for number, names in enumerate(fields, 1):
            boxes = [_box(name, written[name.split(".")[1]]) for name in names]
            boxes += [_box("student", written_id)] if written_id else []
            about = {"variant": variant, "number": number, "sheet_fields": fields}
            pages.append(Page(id="", state="placed", boxes=tuple(boxes), **about))
        return pages

    def scan(self, name, pages, take=1):
        """The path of a file that holds them. Another `take` is another scan of the same paper."""
        content = f"{take} {pages}".encode()
        digest = hashlib.sha256(content).hexdigest()[:20]
        Image.new("L", (200, 100), 255).save(picture := io.BytesIO(), "jpeg")
        for number, page in enumerate(pages, 1):
            own = {"id": f"{digest}-{number}"}
            if page.state != "refused":
                own |= {"picture": f"pile/{digest}/{number}.jpg", "size": (200, 100)}
                store.write(self.out / own["picture"], picture.getvalue())
            store.store_page(self.out, page.model_copy(update=own))
        store.store_file(self.out, store.PileFile(digest=digest, name=name, count=len(pages)))
        return self.file(name, content)

    def rows(self):
        return [(item.kind, item.student, item.field) for item in self.graded.review]

    def result(self, student):
        return next(each for each in self.graded.students if each.student == student)

    def exported(self):
        return {row["ID number"]: row["Quiz 1"] for row in self.table("moodle-grades")}

    def confirming(self):
        return Confirming.read(self.out)

    def waiting(self):
        return {box.field: box.why for box in self.confirming().waiting()}

    def confirm(self, **readings):
        boxes = (confirming := self.confirming()).waiting() + confirming.blanks()
        keys = {box.field.split(".")[1]: box.key for box in boxes}
        return confirming.confirm({keys[name]: text for name, text in readings.items()})

    def filled_in(self, **by_field):
        """review.csv, with these cells in the rows of each field."""
        rows = self.table("review")
        for row in rows:
            row.update(by_field.get(row["field"].removeprefix("q1.").partition(".")[0], {}))
        return write_csv(self.results / "review.csv", rows)


def _box(name, seen):
    is_tick = name.endswith("direction")
    if isinstance(seen, str):
        seen = Seen("tick" if is_tick else "number", seen, is_confident=True)
    kind = "ticks" if is_tick else "writing" if name.endswith("equation") else "number"
    return Box(name=name, kind=kind, seen=seen, frames=((40, 30, 160, 70),))
