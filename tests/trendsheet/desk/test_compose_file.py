"""What Compose does to exam.toml: its text, its references, and an exam that is printed."""

import codecs
import tomllib

import pytest

import trendsheet
from tests.compose_support import Forms, questions

LINE, HALVES = 'kind = "least_squares"', 'kind = "semi_averages"'
COMMENTED = """\
# About the exam.
title = 'Mid-term'   # as on the timetable
seed = 1_000

# The easy one.
[[question]]   # first
kind = "least_squares"
n    = 7   # odd
points = { slope = 2.50, trend = 3 }
# coding = "from_one"

# --- a loose remark ---

[marking]
scheme = "method"

# The hard one.
[[question]]
kind = "own"
task = '''
[[question]]
# no comment'''
data = [
  3, 5,  # the first year
  9, 10,
]

  # Its step.
  [[question.step]]
  name = "m"
  formula = "mean(y)"
  ask = "The mean?"
"""
EASY = COMMENTED[COMMENTED.index("# The easy") : COMMENTED.index("\n# --- a")]
HARD = COMMENTED[COMMENTED.index("# The hard") :]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_a_change_touches_nothing_else(seat, ending, mark):
    forms = Forms(seat, mark + COMMENTED.rstrip().replace("\n", ending))
    forms.type("question.0.n", "9").type("question.0.unit", "t")
    forms.type("question.0.points", "slope", "2.50", "trend", "4", *[""] * 40)
    forms.open("question.1").type("question.1.data", "3 5 9 11")
    wanted = COMMENTED.rstrip().replace("= 7 ", "= 9 ").replace("9, 10", "9, 11")
    wanted = wanted.replace("trend = 3 }", 'trend = 4 }\nunit = "t"')
    assert forms.text == mark + wanted.replace("\n", ending)


def test_comments_move_and_go_with_their_question(seat):
    forms = Forms(seat, COMMENTED)
    forms.click("down", "question.0")
    assert forms.text == COMMENTED.replace(HARD, "@").replace(EASY, HARD).replace("@", EASY)
    forms.click("duplicate", "question.1")
    assert forms.text.endswith(f"{EASY}\n{EASY}")
    forms.open("question.0").click("remove", "question.0")
    assert "hard" not in forms.text and "Its step" not in forms.text
    assert "# --- a loose remark ---" in forms.text
    for _ in range(3):
        forms.send("undo")
    assert forms.text == COMMENTED


def test_a_cleared_key_leaves_its_comment(seat):
    forms = Forms(seat, COMMENTED).type("question.0.n", "")
    assert forms.text == COMMENTED.replace("n    = 7   # odd", "# odd")


@pytest.mark.parametrize(
    "text",
    [
        'marking.scheme = "method"\nquestion = [{kind="least_squares"}, {kind="parabola"}]',
        f"[[question]]\n{LINE}\npoints.slope = 3\n[marking.mistakes]\nother_coding = 1\n"
        '[[question]]\nkind = "parabola"\n',
        f'marking = {{}}\n[["question"]]\n{LINE}\n[question.points]\nslope = 3\n'
        '[[question]]\nkind = "parabola"\n',
    ],
)
def test_other_spellings_of_toml_can_be_edited(seat, text):
    forms = Forms(seat, text)
    forms.type("question.0.points", "trend", "2", "slope", "4", *[""] * 40)
    forms.type("question.0.n", "5", "9").click("add", "question.0.step")
    forms.click("remove", "question.0.step.0")
    forms.open("marking").type("marking.decimals", "3").open("homework")
    forms.type("homework.attempts", "2").open("question.0").click("down", "question.0")
    forms.add("semi_averages", into="question.1")
    raw = forms.raw
    assert (raw["marking"]["decimals"], raw["homework"]) == (3, {"attempts": 2})
    line = {"kind": "least_squares", "points": {"slope": 4, "trend": 2}, "n": [5, 9]}
    assert raw["question"][0] == {"kind": "parabola"}
    assert raw["question"][1]["pool"] == [line, {"kind": "semi_averages"}]
    assert forms.problems == []


def test_a_question_with_steps_becomes_the_first_of_a_pool(seat):
    forms = Forms(seat, COMMENTED).add("semi_averages", into="question.1")
    own = tomllib.loads(COMMENTED)["question"][1]
    assert forms.raw["question"][1] == {"points": 1, "pool": [own, {"kind": "semi_averages"}]}
    assert "# Its step.\n  [[question.pool.step]]" in forms.text
    assert (forms.section, forms.problems) == ("question.1.pool.1", [])


LINKED = questions(
    'kind = "parabola"',
    f"{LINE}\nn = 8",
    f'{HALVES}\nseries = "q2"',
    'kind = "accuracy"\nmodels = ["q2", "q3"]',
    head='seed = 7\nworking_space = { q1 = 10, q2 = 20 }\n[marking]\ndrop = ["q1", "q2.slope"]\n',
)


def references(raw):
    series, models = ([q[key] for q in raw["question"] if key in q] for key in ("series", "models"))
    return raw["working_space"], raw["marking"]["drop"], series, models


def test_references_follow_their_questions(seat):
    forms = Forms(seat, LINKED)
    forms.click("down", "question.0")
    assert references(forms.raw) == (
        {"q2": 10, "q1": 20},
        ["q2", "q1.slope"],
        ["q1"],
        [["q1", "q3"]],
    )
    forms.click("remove", "question.1")
    assert references(forms.raw) == ({"q1": 20}, ["q1.slope"], ["q1"], [["q1", "q2"]])
    forms.open("question.0").type("question.0.id", "line").click("duplicate", "question.0")
    assert references(forms.raw) == ({"line": 20}, ["line.slope"], ["line"], [["line", "q3"]])
    assert forms.find("//*[@class='alarm']") == []


def test_changes_that_would_break_a_reference_are_refused(seat):
    forms = Forms(seat, LINKED, "question.2")
    assert "must stay after" in forms.click("up", "question.2")["problem"]
    assert "Question 4 compares" in forms.click("remove", "question.2")["problem"]
    assert "is taken" in forms.send("set", "question.2.id", "Q2")["problem"]
    assert forms.text == LINKED


def test_a_series_outlives_the_question_that_described_it(seat):
    shared = f'{HALVES}\nseries = "q1"'
    forms = Forms(seat, questions(f"{LINE}\ndata = [3, 5, 9, 10]\nstart = 2001", shared, shared))
    forms.click("remove", "question.0")
    heir = {"kind": "semi_averages", "data": [3, 5, 9, 10], "start": 2001}
    assert forms.raw["question"] == [heir, {"kind": "semi_averages", "series": "q1"}]


def test_the_number_of_an_alternative_follows_it(seat):
    pool = f"points = 4\n[[question.pool]]\n{LINE}\n[[question.pool]]\n{HALVES}"
    forms = Forms(
        seat, questions(pool, head='[marking]\ngive = ["q1/2.mean"]\n'), "question.0.pool.1"
    )
    forms.click("up", "question.0.pool.1")
    assert forms.raw["marking"]["give"] == ["q1/1.mean"]


def test_the_last_question_can_go_and_another_come(seat):
    forms = Forms(seat, questions(LINE))
    forms.click("remove", "question.0")
    assert forms.section == "heading"
    assert forms.add("parabola").raw == {"seed": 7, "question": [{"kind": "parabola"}]}


def test_a_stale_page_overwrites_nothing(seat):
    forms = Forms(seat, questions(LINE)).type("question.0.n", "9")
    forms.file.write_text(edited := questions(HALVES))
    for edit in (("set", "question.0.n", "5"), ("remove", "question.0"), ("undo",)):
        assert forms.send(*edit) == {"stale": True}
    forms.add("parabola")
    assert forms.send("undo") == {"stale": True}
    assert forms.text == edited


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b'title = "One"\nseed = 1 2\n', "line 2"),
        (b"question = 3\n", "questions form a list"),
        (b"\0\1\2" * 50, "not a text file"),
        (questions(LINE, head='title = "Été"\n').encode("cp1252"), "UTF-8"),
        (questions(LINE).encode("utf-16"), "UTF-8"),
    ],
)
def test_a_file_that_cannot_be_opened_is_explained_and_left_alone(seat, content, said):
    (seat.folder / "exam.toml").write_bytes(content)
    page = seat.get("compose/").text
    assert "data-unopened" in page and said in page
    version = seat.get("compose/version").json["version"]
    edit = {"version": version, "place": "title", "texts": ["Two"]}
    assert "problem" in seat.post("compose/edit", json=edit).json
    seat.post("compose/start", kind="parabola")
    assert (seat.folder / "exam.toml").read_bytes() == content


def test_another_encoding_is_converted_on_request_and_the_original_kept(seat):
    text = questions(LINE, head='title = "اختبار"\n')
    (seat.folder / "exam.toml").write_bytes(
        content := codecs.BOM_UTF16_LE + text.encode("utf-16-le")
    )
    seat.post("compose/convert", version=seat.get("compose/version").json["version"])
    assert Forms(seat).text == text
    assert (seat.folder / "exam-original.toml").read_bytes() == content


PRINTED = questions(
    f"{LINE}\nn = 8   # even",
    f'{HALVES}\nseries = "q1"',
    'kind = "own"\ndata = [3, 5.5, 9]\n'
    '[[question.step]]\nname = "m"\nformula = "mean(y)"\nask = "M?"',
    'points = 4\n[[question.pool]]\nkind = "curve"\n[[question.pool]]\nkind = "smoothing"',
)


def build(forms):
    return trendsheet.build(forms.file, forms.seat.folder / "exam", variants=2, format="none")


@pytest.fixture
def printed(seat):
    forms = Forms(seat, PRINTED)
    build(forms)
    return forms.open()


def refused(forms):
    return [name for each in forms.sections for name in forms.open(each).find("//@data-refused")]


def test_a_correction_that_build_takes_is_not_marked(printed):
    assert printed.find("//*[@data-printed]/a/@href") == ["/exams/"]
    printed.type("question.0.story", "Sales.").type("question.0.points", "slope", "5", *[""] * 40)
    assert refused(printed) == []
    assert len(build(printed).changes) >= 2


@pytest.mark.parametrize(
    ("section", "name", "texts"),
    [
        ("question.0", "question.0.n", ["6", ""]),
        ("question.0", "question.0.coding", ["from_one"]),
        ("question.2", "question.2.data", ["1 2 3"]),
        ("question.3.pool.0", "question.3.pool.0.shape", ["exponential"]),
        ("question.3", "question.3.n", ["9", ""]),
        ("heading", "seed", ["8"]),
        ("heading", "language", ["fa"]),
        ("heading", "textbook", ["french"]),
        ("marking", "marking.decimals", ["3"]),
        ("marking", "marking.scheme", ["method"]),
    ],
)
def test_a_change_that_build_refuses_shows_at_its_field_with_a_way_back(
    printed, section, name, texts
):
    printed.open(section).type(name, *texts)
    with pytest.raises(trendsheet.InputError, match="was built"):
        build(printed)
    assert refused(printed) == [name]
    printed.open(section).click("put_back", name)
    assert printed.text == PRINTED


def test_a_step_that_no_longer_fits_the_printed_sheets_can_be_put_back(printed):
    printed.open("question.2").type("question.2.step.0.decimals", "4").open()
    printed.click("put_back", "question.2.step")
    assert printed.text == PRINTED


def test_printed_ids_do_not_shift_and_the_questions_can_be_put_back(printed):
    printed.open("question.2").click("up", "question.2")
    printed.open("question.3").click("remove", "question.3")
    printed.add("parabola")
    assert [each.get("id") for each in printed.raw["question"]][:3] == [None, "q3", "q2"]
    printed.click("put_back", "question")
    assert "# even" in printed.text
    assert refused(printed) == []
    assert list(build(printed).changes) == []
