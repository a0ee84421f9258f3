"""A course on one trend line, whose answers are known without the product.

For y = 4, 7, 10, 13, 15, 18, 21 and t = -3, ..., 3: the sum of y is 88, of ty 78 and of t^2 28.
So the intercept is 88/7 = 12.57 and the slope 78/28 = 2.79, for a point each.
"""

import trendsheet
from tests.support import read_csv, write_csv
from tests.web_support import line_through

DRAWN = '[[question]]\nkind = "least_squares"\nask = ["intercept", "slope"]\n'
LINE = f"{DRAWN}data = [4, 7, 10, 13, 15, 18, 21]\n"
RIGHT = {"q1.intercept": "12.57", "q1.slope": "2.79"}
SLIP = RIGHT | {"q1.slope": "2.97"}
DEADLINE = '[hand_in]\ntimezone = "UTC"\ndeadline = 2027-01-14 10:00:00\n'
ON_TIME, LATE = {"time": "2027-01-14 09:00"}, {"time": "2027-01-14 11:00"}
OPEN = '[[question]]\nkind = "concepts"\n[[question.own]]\nask = "Why?"\nanswer = "Because."\n'


def ids(count):
    return [str(1001 + k) for k in range(count)]


class Course:
    def __init__(self, folder, settings="", questions=LINE, students=3, seed=7):
        folder.mkdir(exist_ok=True)
        self.folder, self.out, self.seed = folder, folder / "exam", seed
        self.settings, self.questions = settings, questions
        self.roster = [{"id": id, "name": f"Student {id[-2:]}"} for id in ids(students)]
        self.build()

    def build(self, settings=None, questions=None, **options):
        self.settings = self.settings if settings is None else settings
        self.questions = questions or self.questions
        exam = self.folder / "exam.toml"
        exam.write_text(f"seed = {self.seed}\n{self.settings}\n{self.questions}", "utf-8")
        options = options or {"roster": write_csv(self.folder / "roster.csv", self.roster)}
        return trendsheet.build(exam, self.out, format="none", **options)

    def file(self, name, *rows):
        """Each row is a student with their answers."""
        return write_csv(self.folder / name, [{"student": id, **cells} for id, cells in rows])

    def overrides(self, *rows, name="overrides.csv"):
        path = self.folder / name
        path.write_text("\n".join(["student,field,points,comment", *rows]), "utf-8")
        return path

    def grade(self, *files, **options):
        self.graded = trendsheet.grade(self.out, files, **options)
        return self.graded

    def decide(self, *words, **options):
        return trendsheet.decide(self.out, *words, **options)

    def fill_in(self, row=0, **cells):
        """Type into review.csv."""
        rows = self.table("review")
        rows[row] |= cells
        return write_csv(self.out / "results" / "review.csv", rows)

    def table(self, name):
        return read_csv(self.out / "results" / f"{name}.csv")

    def mark(self, student="1001"):
        """The total, the status, and what Moodle and Canvas are given."""
        (row,) = (row for row in self.table("marks") if row["student"] == student)
        moodle = [[*r.values()][-1] for r in self.table("moodle-grades") if student in r.values()]
        canvas = [[*r.values()][-1] for r in self.table("canvas-grades") if student in r.values()]
        assert moodle == canvas
        return float(row["total"]), row["status"], float(moodle[0]) if moodle else None

    def reasons(self):
        return " ".join(item.reason for item in self.graded.review)

    def right(self, student):
        """Of a drawn series, worked from the data on the student's present sheet."""
        rows = [row for row in read_csv(self.out / "data.csv") if row["student"] == student]
        intercept, slope = line_through([int(row["value"]) for row in rows])
        return {"q1.intercept": f"{float(intercept):.3f}", "q1.slope": f"{float(slope):.3f}"}
