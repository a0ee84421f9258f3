import os
import re
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
from typer.testing import CliRunner

from grader.practice.skills import skills
from templates.text.language import language, language_codes
from tests.support import COMMAND
from tests.web_support import line_through
from trendsheet.cli import app

# ∑y, then t, ty and t² with their totals.
TABLE_STEPS = 1 + 3 * 8


def drill(*arguments, lines=()):
    return CliRunner().invoke(app, ["drill", *arguments], input="".join(f"{x}\n" for x in lines))


def test_a_drill_names_the_mistake_hints_follows_through_and_sums_up():
    same = ("least_squares", "--seed", "7")
    y = list(map(Fraction, re.search(r"^ +y +(.*)", drill(*same).output, re.MULTILINE)[1].split()))
    a, b = (round(float(each), 2) for each in line_through(y))
    lines = [*[""] * TABLE_STEPS, "abc", a, -b, "?", "", "", f"{a + 3 * b:.2f}", "q"]
    run = drill(*same, lines=lines)
    said = [
        "costs you no attempt",
        "Correct",
        "sign is not",
        "Hint 1: b = ∑ty / ∑t²",
        "Right method",
    ]
    said += ["Right first time: 2", "Still to put right: 1", "drill least_squares.falling"]
    assert run.exit_code == 0
    assert re.search(".*".join(map(re.escape, said)), run.output, re.DOTALL), run.output


@pytest.mark.parametrize("kind", sorted({skill.kind for skill in skills().values()}))
def test_every_kind_can_be_shown_step_by_step(kind):
    run = drill(kind, "--seed", "2", lines=["!"] * 400)
    assert run.exit_code == 0 and "Still to put right: 0\n  Not done: 0" in run.output
    assert not re.search(r"</?\w+>|&\w+;", run.output)


@pytest.mark.parametrize("code", language_codes())
def test_the_end_of_input_leaves_with_a_summary(code):
    run = drill("--language", code, "--seed", "3")
    assert run.exit_code == 0 and language(code).messages["practice.summary.heading"] in run.output
    assert run.output == drill("--language", code, "--seed", "3").output


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send one process a Ctrl-C")
def test_ctrl_c_leaves_with_a_summary():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [*COMMAND, "drill", "least_squares"],
        env=os.environ | {"PYTHONUTF8": "1"},
        # A test run in the background inherits an order to ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as process:
        process.stdin.write(b"\xff\n")
        process.stdin.flush()
        next(line for line in process.stdout if b"no attempt" in line)
        process.send_signal(signal.SIGINT)
        assert b"Summary" in process.stdout.read()
        assert process.wait() == 0 and not process.stderr.read()


def test_an_unknown_kind_or_language_is_explained():
    kind, code = drill("least_square"), drill("--language", "de")
    assert kind.exit_code == code.exit_code == 2
    assert "Did you mean least_squares" in kind.output and "en" in code.output
