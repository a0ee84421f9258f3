"""One folder that is built again and again."""

import json
import re

import trendsheet
from tests.support import need_pango, read_csv, snapshot, write_csv

DRAWN = 'seed = 5\n[[question]]\nkind = "least_squares"\nask = ["slope"]\n'
# The intercept is 88/7 = 12.57, and the slope 78/28 = 2.79.
LINE = """
[[question]]
kind = "least_squares"
data = [4, 7, 10, 13, 15, 18, 21]
ask = ["intercept", "slope"]
"""


def item(ask, answer, *wrong):
    texts = {"ask": ask, "answer": answer, "wrong": wrong}
    return "[[question.own]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in texts.items())


def concepts(*items):
    return '[[question]]\nkind = "concepts"\n' + "".join(items)


class Issuing:
    def __init__(self, folder, exam, roster="id,name\n1,Student 01\n2,Student 02", format="html"):
        self.folder, self.out = folder, folder / "out"
        self.exam, self.roster = exam, roster
        self.build(format=format)

    def build(self, exam=None, roster=None, format="html"):
        if format == "pdf":
            need_pango()
        self.exam, self.roster = exam or self.exam, roster or self.roster
        files = self.folder / "exam.toml", self.folder / "roster.csv"
        for file, text in zip(files, (self.exam, self.roster), strict=True):
            file.write_text(text, "utf-8")
        self.built = trendsheet.build(files[0], self.out, roster=files[1], format=format)
        self.said = "\n".join(self.built.warnings)
        return self.built

    def refusal(self, *arguments, **options):
        before = snapshot(self.out)
        try:
            self.build(*arguments, **options)
        except trendsheet.InputError as error:
            assert snapshot(self.out) == before
            return str(error)
        raise AssertionError("it was built")

    def rewritten(self, *arguments, **options):
        """The files that this build wrote, whether or not their content is new."""
        before = self._times()
        self.build(*arguments, **options)
        return {name for name, time in self._times().items() if time != before.get(name)}

    def _times(self):
        times = {name: (self.out / name).stat().st_mtime_ns for name in snapshot(self.out)}
        return {name.replace("\\", "/"): time for name, time in times.items()}

    @property
    def records(self):
        return {each["id"]: each for each in json.loads(self.text("assignment.json"))["students"]}

    def sheet_of(self, student):
        return {key: self.records[student][key] for key in ("variant", "issued")}

    def text(self, name):
        return (self.out / name).read_text("utf-8")

    def files(self, folder):
        return sorted(path.name for path in (self.out / folder).glob("*"))

    def options(self, student):
        """Each letter with its option, as the sheet has them."""
        html = self.text(f"sheets/{student}.html").partition("<body>")[2]
        return re.findall(r"([A-F])\)\s+([A-Z][a-z ]*[a-z])", re.sub(r"<[^>]*>", "", html))

    def variants(self):
        return {row["student"]: row["variant"] for row in read_csv(self.out / "key.csv")}

    def grade(self, *rows):
        self.graded = trendsheet.grade(self.out, write_csv(self.folder / "answers.csv", rows))
        return {each.student: each.total for each in self.graded.students if each.marks}
