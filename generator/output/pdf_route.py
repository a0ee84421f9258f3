"""What prints this computer's PDFs: WeasyPrint, or else a browser."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from generator.errors import InputError
from generator.exam.model import Exam
from templates.pdf.browser.finding import SETTING, installed_browsers
from templates.pdf.browser.process import Browser, BrowserFault, started
from templates.pdf.pango import weasyprint_fault

OR_HTML = "Or use --format html and print from a browser."
# What an own template may use with WeasyPrint, and a browser leaves out.
NOT_IN_A_BROWSER = re.compile(
    r"\b(?:string-set|target-counter|target-text|leader(?=\()|float:\s*footnote|bookmark-label)"
)
RUNNING = re.compile(r"position\s*:\s*running\(|macro\s+footer\b")


@dataclass(frozen=True)
class BrowserRoute:
    program: Path
    reason: str  # Why not WeasyPrint.
    remedy: str

    def warning(self, exam: Exam) -> str:
        said = (
            f"The PDFs were printed through {self.program}, because {self.reason}. "
            "Lines and pages may break at other places than usual."
        )
        return " ".join([said, *_limits("\n".join((exam.templates or {}).values()))])

    def error(self, fault: BrowserFault) -> InputError:
        cause = f"the browser could not print: {fault}"
        fix = f"Build again, and it resumes. If it fails again, name another browser in {SETTING}."
        return InputError(self.program, "", cause, f"{fix}\nOr {self.remedy}\n{OR_HTML}")


def browser_route() -> BrowserRoute | None:
    """None where WeasyPrint works. With no browser that works either, an InputError."""
    if not (lack := weasyprint_fault()):
        return None
    from templates.pdf.browser.tab import check

    reason, remedy = lack
    faults = []
    for program in installed_browsers():
        try:
            check(program)
        except BrowserFault as fault:
            faults.append(f"{program} cannot print: {fault}")
        else:
            return BrowserRoute(program, reason, remedy)
    cause = f"{reason}, and {'; '.join(faults) or 'no Chrome, Edge or Chromium was found'}"
    fix = f"Install or update Chrome, Edge or Chromium, or give its path in {SETTING}."
    raise InputError("--format pdf", "", cause, f"{fix}\nOr {remedy}\n{OR_HTML}")


@contextmanager
def browser_of(route: BrowserRoute | None) -> Iterator[Browser | None]:
    """Running for as long as a batch takes. None where WeasyPrint prints."""
    if route is None:
        yield None
        return
    try:
        with started(route.program) as browser:
            yield browser
    except BrowserFault as fault:
        raise route.error(fault) from None


def _limits(own_templates: str) -> Iterator[str]:
    if unknown := dict.fromkeys(NOT_IN_A_BROWSER.findall(own_templates)):
        yield f"A browser ignores {', '.join(unknown)} in your templates."
    if RUNNING.search(own_templates):
        yield "A running head or footer is one line of plain text there, the same on every page."
