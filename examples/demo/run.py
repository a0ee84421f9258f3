"""`make demo`: build the example class, mark its answers, and say which files to open."""

import shutil
import subprocess
import sys
from pathlib import Path

from generator.errors import InputError
from generator.output.pdf_route import browser_route

HERE = Path(__file__).parent


def trendsheet(*arguments: str | Path) -> None:
    if subprocess.run([sys.executable, "-m", "trendsheet", *map(str, arguments)]).returncode:
        sys.exit(1)


def best_format() -> str:
    try:
        browser_route()
    except InputError as error:
        print(f"Printing to HTML, since there can be no PDFs:\n{error}", flush=True)
        return "html"
    return "pdf"


def main(out: Path) -> None:
    format = best_format()
    if (out / "assignment.json").exists():
        shutil.rmtree(out)
    exam, roster = HERE / "exam.toml", HERE / "roster.csv"
    trendsheet("build", exam, "--roster", roster, "--out", out, "--format", format)
    trendsheet("grade", out, HERE / "answers.csv")
    sheet, key = (out / folder / f"00401.{format}" for folder in ("sheets", "keys"))
    print(f"\nOpen these first: {sheet}, {key} and {out / 'results' / 'details.csv'}.")
    print(f"They come from the exam file, roster and answers in {HERE.relative_to(Path.cwd())}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
