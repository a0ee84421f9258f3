"""How soon a changed option shows in the desk's preview, in a real browser.

Run it as `python -m benchmarks.desk`. It exits with 1 if a target is missed.
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.desk_support import LAPTOP, desk_command
from tests.trendsheet.conftest import QUIET

MOST_SECONDS = 1.0
SMALL = """
seed = 1
[marking]
scheme = "method"
[[question]]
kind = "least_squares"
[[question]]
kind = "seasonal"
"""
PERSIAN = (Path(__file__).parents[1] / "examples" / "time-series-fa.toml").read_text("utf-8")
# Each exam, with its least-squares series and its seasonal question. No value is drawn twice.
EXAMS = {"two questions": (SMALL, 0, 1), "time-series-fa.toml": (PERSIAN, 2, 5)}
LENGTHS = {"sheet": ([5, 6, 8, 9, 10], [16, 20, 14]), "key": ([11, 12, 13, 14, 15], [13, 17, 24])}
# From the keystroke until a frame has been painted with a preview that reads otherwise.
CHANGE = """async ([name, value]) => {
  const shown = () => document.querySelector("[data-preview]").contentDocument.body.textContent;
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const [before, box] = [shown(), document.getElementsByName(name)[0]];
  const frame = document.querySelector("[data-preview]");
  box.focus();
  box.value = value;
  const start = performance.now();
  box.dispatchEvent(new Event("input", { bubbles: true }));
  await new Promise((swapped) => {
    const watch = new MutationObserver(() => frame.isConnected || swapped(watch.disconnect()));
    watch.observe(frame.parentNode, { childList: true });
    setTimeout(swapped, 30000);
  });
  await painted();
  if (shown() === before) throw new Error(`${name} = ${value} changed nothing`);
  return (performance.now() - start) / 1000;
}"""


def seconds_of(page: Page, question: int, lengths: list[int]) -> list[float]:
    page.click(f"a[data-section='question.{question}']")
    page.wait_for_selector(f"[name='question.{question}.n']")
    page.wait_for_selector("[aria-busy]", state="detached")
    return [page.evaluate(CHANGE, [f"question.{question}.n", length]) for length in lengths]


def measured(page: Page, text: str, questions: tuple[int, int]) -> dict[str, list[float]]:
    """With a desk that has just been started, so that the first change counts too."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "exam.toml").write_text(text, encoding="utf-8")
        with desk_command(folder) as (_, link):
            page.goto(link)
            times: dict[str, list[float]] = {}
            for what, lengths in LENGTHS.items():
                page.check(f"[name=what][value={what}]")
                pairs = zip(questions, lengths, strict=True)
                times[what] = [each for pair in pairs for each in seconds_of(page, *pair)]
            return times


def main() -> int:
    names = ("chromium", "chromium-browser", "google-chrome")
    slowest = 0.0
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, names)), None)
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        for name, (text, first, second) in EXAMS.items():
            page = browser.new_page(viewport=LAPTOP)
            for what, times in measured(page, text, (first, second)).items():
                median, slowest = statistics.median(times), max(slowest, *times)
                print(f"{name}, {what}: median {median:.2f} s, slowest {max(times):.2f} s")
            page.close()
    print(
        f"The target of {MOST_SECONDS:.0f} s is {'met' if slowest <= MOST_SECONDS else 'missed'}."
    )
    return int(slowest > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
