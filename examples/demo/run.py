"""`make demo`: build the example class, mark its answers, and say which files to open."""

import shutil
import subprocess
import sys
from pathlib import Path

from templates.pdf.pango import can_print, pango_command

HERE = Path(__file__).parent


def trendsheet(*arguments: str | Path) -> None:
    if subprocess.run([sys.executable, "-m", "trendsheet", *map(str, arguments)]).returncode:
        sys.exit(1)


def main(out: Path) -> None:
    format = "pdf" if can_print() else "html"
    if format == "html":
        print(f"Printing to HTML. For PDFs, install Pango: {pango_command()}", flush=True)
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
