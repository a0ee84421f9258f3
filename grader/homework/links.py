"""The students' links, and their list for a mail merge."""

from generator.files.writing import csv_bytes, replace_all, reporting_failure
from grader.homework.course import Course

FILE_NAME = "homework-links.csv"


def student_link(token: str, url: str) -> str:
    return f"{url}/homework/{token}"


def instructor_link(course: Course, url: str) -> str:
    return f"{url}/instructor/enter/{course.store.secret('instructor_secret')}"


def listing(course: Course, url: str) -> bytes:
    records, tokens = course.sheets.records.values(), course.store.tokens()
    rows = ((r.id, r.name, r.email or "", student_link(tokens[r.id], url)) for r in records)
    return csv_bytes(("student", "name", "email", "link"), rows)


def write(course: Course, url: str) -> None:
    """A list that is up to date is left alone: a mail merge may hold it open."""
    path, content = course.folder / FILE_NAME, listing(course, url)
    with reporting_failure(course.folder):
        if not path.exists() or path.read_bytes() != content:
            replace_all({path: content})
            path.chmod(0o600)
