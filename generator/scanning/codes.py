"""The code on each page of a scannable sheet. It is short, so that its squares are large."""

import base64
import hashlib
import re
from dataclasses import dataclass

from generator.exam.model import Exam

CODE = re.compile(r"T([A-Z2-7]{4})([A-Z2-7]{6})([0-9]{2,3})-([A-Z0-9]+)")


@dataclass(frozen=True)
class PageCode:
    exam: str
    layout: str
    number: int  # Of the page, from 1.
    variant: str

    def __str__(self) -> str:
        return f"T{self.exam}{self.layout}{self.number:02}-{self.variant}"


def parsed(text: str) -> PageCode | None:
    match = CODE.fullmatch(text)
    return PageCode(match[1], match[2], int(match[3]), match[4]) if match else None


def exam_tag(exam: Exam) -> str:
    """From what a sheet shows anyway: with the seed in it, a student could search for the seed."""
    return _digest(exam.title, exam.course, *(question.id for question in exam.question))[:4]


def layout_key(*shown: str) -> str:
    """Of all that a sheet shows, so that it has the same code whenever it is printed."""
    return _digest(*shown)[:6]


def _digest(*texts: str) -> str:
    return base64.b32encode(hashlib.sha256("\0".join(texts).encode()).digest()).decode()
