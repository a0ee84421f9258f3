"""A small class on a textbook's series, whose answers are known without the product.

For y = 4, 7, 10, 13, 16, 18, 20 and t = -3, ..., 3: the sum of y is 88, of ty 76 and of t^2 28.
So a = 88/7 = 12.57, b = 76/28 = 2.71, and the forecast at t = 5 is 12.57 + 5 x 2.71 = 26.12.
"""

import csv
import io

import openpyxl

import trendsheet
from tests.support import read_csv, write_csv

QUESTION = """
[[question]]
kind = "least_squares"
data = [4, 7, 10, 13, 16, 18, 20]
forecast = [2]
ask = ["intercept", "slope", "direction", "trend", "forecast"]
"""
FIELDS = ["q1.intercept", "q1.slope", "q1.direction", "q1.trend", "q1.forecast.2"]
TREND = "4.44; 7.15; 9.86; 12.57; 15.28; 17.99; 20.70"
RIGHT = dict(zip(FIELDS, ["12.57", "2.71", "rising", TREND, "26.12"], strict=True))
IDS = ["00417", "00418", "00419", "00420", "00421"]


def email(student):
    return f"student{student[-2:]}@school.example"


class Classroom:
    def __init__(self, folder, settings="", ids=IDS, questions=QUESTION, format="none"):
        self.folder, self.out, self.ids = folder, folder / "exam", ids
        self.questions, self.format = questions, format
        self.results = self.out / "results"
        self.built = self.build(settings)

    def build(self, settings):
        exam = self.folder / "exam.toml"
        exam.write_text(f'title = "Quiz 1"\nseed = 7\n{settings}\n{self.questions}', "utf-8")
        if isinstance(self.ids, int):
            return trendsheet.build(exam, self.out, variants=self.ids, format=self.format)
        rows = [{"id": id, "name": f"Student {id[-2:]}", "email": email(id)} for id in self.ids]
        roster = write_csv(self.folder / "roster.csv", rows)
        return trendsheet.build(exam, self.out, roster=roster, format=self.format)

    def file(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def grade(self, answers, **options):
        """`answers` is rows, the text of a CSV file, or paths."""
        if isinstance(answers, str):
            answers = self.file("answers.csv", answers)
        elif isinstance(answers, list) and answers and isinstance(answers[0], dict):
            answers = write_csv(self.folder / "answers.csv", answers)
        self.graded = trendsheet.grade(self.out, answers, **options)
        return self.graded

    def totals(self, answers, **options):
        students = self.grade(answers, **options).students
        return {each.student: each.total for each in students if each.marks}

    def table(self, name):
        return read_csv(self.results / f"{name}.csv")

    def status(self, student):
        return next(each.status for each in self.graded.students if each.student == student)

    def review(self):
        return [(item.kind, item.student) for item in self.graded.review]

    def codes(self):
        return {row["student"]: row["variant"] for row in read_csv(self.out / "key.csv")}


def as_csv(rows, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **options).writerows(rows)
    return text.getvalue()


def as_xlsx(rows, formats=(), **more_sheets):
    book = openpyxl.Workbook()
    for sheet, lines in [
        (book.active, rows),
        *((book.create_sheet(n), r) for n, r in more_sheets.items()),
    ]:
        for line in lines:
            sheet.append(line)
    for cell, number_format in dict(formats).items():
        book.active[cell].number_format = number_format
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
