"""Starting an exam, and setting its options in the forms."""

import io
import sys
import tomllib
from pathlib import Path

import pytest
from lxml import html
from PIL import Image

import trendsheet
from question_bank import kinds
from templates.text.language import language_codes
from tests.compose_support import Forms, questions
from trendsheet.desk.compose.reading import checked_exam
from trendsheet.desk.workspace import Outside

EXAMPLES = Path(__file__).parents[3] / "examples"
LINE = 'kind = "least_squares"'
OWN_DATA = f"{LINE}\ndata = [3, 5, 9]"
MADE_UP = '''
from typing import Literal

from question_bank.kinds.least_squares import LeastSquares
from question_bank.options import Number, Settings


class Corner(Settings):
    height: Number


class MadeUp(LeastSquares):
    """A line of a sort that no textbook has."""

    wobble_size: Number = 2
    """How far the line wobbles."""
    mood: Literal["calm", "wild"] = "calm"
    corners: tuple[Corner, ...] = ()
'''


def preview(seat, **query):
    return html.fromstring(seat.get("compose/preview", query_string=query).text).text_content()


def test_an_example_starts_with_its_comments_and_a_seed_of_its_own(seat):
    seat.post("compose/start", example="least-squares-ar")
    forms, example = Forms(seat), (EXAMPLES / "least-squares-ar.toml").read_text("utf-8")
    assert forms.raw["seed"] >= 10**17
    assert forms.raw["scannable"] is True
    own = example.replace("481516", str(forms.raw["seed"]))
    assert forms.text.replace("scannable = true\n", "") == own


def test_a_kind_starts_in_the_desks_language_and_a_second_start_changes_nothing(seat):
    seat.post("compose/start?language=fr", kind="own")
    started = Forms(seat).text
    seat.post("compose/start", example="time-series-fa")
    raw = tomllib.loads(started)
    assert (raw["language"], raw["marking"]) == ("fr", {"scheme": "method"})
    assert raw["scannable"] is True
    assert raw["question"][0]["step"][0]["ask"] == "Calculez la variation moyenne."
    assert Forms(seat).text == started


def test_every_kind_starts_valid_and_has_words_for_all_its_options(seat):
    gallery = html.fromstring(seat.get("compose/?language=ar").text)
    assert sorted(gallery.xpath("//button[@name='kind']/@value")) == sorted(kinds.kind_names())
    assert gallery.xpath("//button[@name='kind']//*[@lang='en']") == []
    for kind in kinds.kind_names():
        seat.post("compose/start", kind=kind)
        forms = Forms(seat, language="ar")
        assert forms.problems == [], kind
        assert forms.find("//*[@data-part]//input[@checked]"), kind
        assert forms.words("//*[@data-setting]//*[@lang='en']") == [], kind
        bare = [o.text for o in forms.find("//option") if o.text == o.get("value")]
        assert bare == [], kind
        offered = set(forms.find("//@data-setting")) | set(forms.names)
        options = set(kinds.kind_named(kind).model_fields) - {"method_marks", "calendar"}
        missing = {key for key in options if f"question.0.{key}" not in offered}
        assert missing <= {"data", "series", "multiple_choice"}, kind
        forms.file.unlink()


@pytest.mark.parametrize("code", language_codes())
def test_every_key_of_the_exam_has_a_field(seat, code):
    forms = Forms(seat, questions(LINE), language=code)
    names = {name for section in forms.sections[1:] for name in forms.open(section).names}
    exam = checked_exam(seat.desk.workspace("-"), print).model_dump(exclude={"question"})
    tables = {name: exam.pop(name) for name in ("marking", "hand_in", "homework")}
    assert names == {*exam, *(f"{name}.{key}" for name, keys in tables.items() for key in keys)}


@pytest.fixture
def made_up(tmp_path, monkeypatch):
    (tmp_path / "made_up.py").write_text(MADE_UP)
    monkeypatch.setattr(kinds, "__path__", [*kinds.__path__, str(tmp_path)])
    caches = (kinds.kind_names, kinds._modules)
    for each in caches:
        each.cache_clear()
    yield
    sys.modules.pop(f"{kinds.__name__}.made_up", None)
    for each in caches:
        each.cache_clear()


def test_a_new_kind_needs_no_work_here(seat, made_up):
    assert "A line of a sort that no textbook has." in seat.get("compose/").text
    seat.post("compose/start", kind="made_up")
    forms = Forms(seat, language="fr")
    field = "//*[@id='first']/*[@data-setting='question.0.wobble_size']"
    assert forms.words(field) == ["Wobble size wobble_size How far the line wobbles."]
    assert forms.boxes("question.0.wobble_size")[0].get("placeholder") == "2"
    forms.type("question.0.wobble_size", "0,5").type("question.0.mood", "wild")
    forms.click("add", "question.0.corners")
    forms.type("question.0.corners.0.height", "3")
    wanted = {"kind": "made_up", "wobble_size": 0.5, "mood": "wild", "corners": [{"height": 3}]}
    assert forms.raw["question"] == [wanted]
    assert forms.open().problems == []


def test_defaults_follow_the_textbook_and_the_labels(seat):
    table = f'{LINE}\nlabels = ["2020 Q1", "2020 Q2"]'
    forms = Forms(seat, questions(table, head='textbook = "french"\n'))
    assert forms.words("//select[@name='question.0.coding']/option")[0] == "Default: From 1"
    assert forms.boxes("question.0.period")[0].get("placeholder") == "4"
    assert forms.open("heading").words("//select[@name='letters']/option")[0].endswith("ax + b")


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("10, 14, 20", [10, 14, 20]),
        ("10,14,20", [10, 14, 20]),
        ("12,5 13,25 −4", [12.5, 13.25, -4]),
        ("١٢٫٥، ١٣، ١٤", [12.5, 13, 14]),
        ("۱۲/۵ ۱۳ ۱۴", [12.5, 13, 14]),
        ("1;2;\n3\t0,125", [1, 2, 3, 0.125]),
        ("6 400; 7 155; 950", [6400, 7155, 950]),
        ("600 000, 630 500, 1 200 300", [600000, 630500, 1200300]),
        ("6087  6 400  7 055", [6087, 6400, 7055]),
        ("235 298 221 340; 268 327", [235, 298, 221, 340, 268, 327]),
        ("6 087 6 400 7 155", ["6 087 6 400 7 155"]),
    ],
)
def test_numbers_are_read_as_people_type_them(seat, typed, values):
    forms = Forms(seat, questions(OWN_DATA)).type("question.0.data", typed)
    assert forms.raw["question"][0]["data"] == values


@pytest.mark.parametrize(
    ("key", "typed", "said"),
    [
        ("level", "1,204", "“1,204” can be read in two ways. Type 1204 or 1.204."),
        ("level", "6 087 6 400", "Put a semicolon between the values"),
        ("level", "1/3", "“1/3” is not a number."),
        ("start", "2.020", "“2.020” is not a whole number."),
        ("n", "2", "too short"),
        ("forecast", "0", "greater than or equal to 1"),
    ],
)
def test_a_fault_is_saved_shown_at_its_field_and_refused_by_build(seat, key, typed, said):
    name = f"question.1.{key}"
    Forms(seat, questions('kind = "parabola"', LINE), "question.1").type(name, typed)
    forms = Forms(seat, section="question.1")
    assert (forms.invalid, forms.texts(name)[0]) == ([name], typed)
    assert said in forms.words(f"//*[@id='{forms.boxes(name)[0].get('aria-describedby')}']")[0]
    assert "Find the slope b. slope" in forms.words("//*[@data-part]")
    assert "Question 1" in preview(seat)
    with pytest.raises(trendsheet.InputError):
        trendsheet.build(forms.file, seat.folder / "exam", variants=1, format="none")


def test_faults_in_several_questions_all_show_and_cause_no_others(seat):
    own = 'kind = "own"\n[[question.step]]\nname = "a"\nformula = "mean(z)"\nask = "A?"'
    tables = (f"{LINE}\nn = 1", own, 'kind = "semi_averages"\nseries = "q1"', f"{LINE}\ncolour = 1")
    forms = Forms(seat, questions(*tables, head='[marking]\ndrop = ["q2"]\n'), "question.1")
    marked = forms.find("//nav//a[*[@class='alarm']]/@data-section")
    assert marked == ["question.0", "question.1", "question.3"]
    assert forms.invalid == ["question.1.step.0.formula"]
    forms.open("question.3").click("discard", "question.3", "colour")
    assert forms.raw["question"][3] == {"kind": "least_squares"}


def test_the_dealers_errors_and_warnings_show(seat):
    forms = Forms(seat, questions('kind = "curve"\nshape = "logarithmic"\nfriendly = true'))
    assert forms.invalid == ["question.0.friendly"]
    forms = Forms(seat, questions(f'{LINE}\ntask = "Use {{2x}}."\nlabels = ["a", "b", "c"]'))
    assert "were not understood as times" in forms.words("//*[@id='cautions']")[0]
    assert sorted(path.name for path in seat.folder.iterdir()) == ["exam.toml"]


def test_a_part_that_is_no_longer_asked_takes_its_settings_with_it(seat):
    table = f'{LINE}\nask = ["slope", "trend"]\npoints = {{ slope = 3, trend = 2 }}'
    head = '[marking]\nbonus = ["q1.slope"]\n'
    forms = Forms(seat, questions(f'{table}\nmultiple_choice = ["slope"]', head=head))
    assert forms.words("//*[@data-question-total]") == ["5"]
    forms.tick("question.0.ask", ["trend", "intercept"]).open()
    wanted = {"kind": "least_squares", "ask": ["intercept", "trend"], "points": {"trend": 2}}
    assert forms.raw == {"question": [wanted]}
    assert forms.words("//*[@data-total]") == ["3 points"]


def test_tables_dates_and_ranges_need_no_syntax(seat):
    forms = Forms(seat, questions(LINE, LINE), "hand_in")
    forms.type("hand_in.timezone", "Europe/Paris").type("hand_in.deadline", "2027-01-14", "18:00")
    forms.open("heading").type("date", "٢٠٢٧-٠١-١٥").type("instructions", 'Use "a\\b".\nOr not.')
    forms.open("print_room").type("working_space", "", "40", "q1", "", "q2", "80")
    forms.open("marking").type("marking.mistakes", "other_coding", "0,25")
    forms.open("question.0").type("question.0.given", "w", "1 2", "1 4", "0,5")
    exam = checked_exam(seat.desk.workspace("-"), print)
    assert exam.hand_in.deadline.isoformat() == "2027-01-14T18:00:00+01:00"
    assert (exam.date.day, exam.instructions) == (15, 'Use "a\\b".\nOr not.')
    assert exam.working_space == {"q1": 40, "q2": 80}
    assert forms.raw["marking"] == {"mistakes": {"other_coding": 0.25}}
    assert forms.raw["question"][0]["given"] == {"w": [1, {"from": 2, "to": 4, "step": 0.5}]}


@pytest.mark.parametrize(
    ("cells", "column", "keys"),
    [
        ("12\t15\t19\n", "", {"data": [12, 15, 19]}),
        ("Sales\n12,5\n15\n19,25\n", "", {"data": [12.5, 15, 19.25]}),
        ("Year\ty\n2019\t١٢\n2020\t١٥\n2021\t١٩", "", {"data": [12, 15, 19], "start": 2019}),
        ("2019 12,5\n2020 15\n2021 19", "", {"data": [12.5, 15, 19], "start": 2019}),
        ("2019 6 187\n2020 6 400\n2021 7 155", "", {"data": [6187, 6400, 7155], "start": 2019}),
        ("2019 2020 2021\n12 15 19", "", {"data": [12, 15, 19], "start": 2019}),
        ("235 298 221\n268 327 242", "", {"data": [235, 298, 221, 268, 327, 242]}),
        ("6 187\n6 400\n7 155", "", {"data": [6187, 6400, 7155]}),
        ("۱۲/۵\n۱۵\n۱۹/۲۵", "", {"data": [12.5, 15, 19.25]}),
        ("Jan 4\nFeb 6\nMar 9", "", {"data": [4, 6, 9], "labels": ["Jan", "Feb", "Mar"]}),
        ("Jan\t4\nFeb\t6\nMar\t9", "", {"data": [4, 6, 9], "labels": ["Jan", "Feb", "Mar"]}),
        (
            "Crop\t1991\t1993\t1995\nRice\t36\t42\t46\nWheat\t20\t21\t25",
            "Wheat",
            {"data": [20, 21, 25], "labels": [1991, 1993, 1995]},
        ),
    ],
)
def test_pasted_cells_take_the_place_of_drawn_numbers(seat, cells, column, keys):
    forms = Forms(seat, questions(f"{LINE}\nn = 7\nnoise = 2"))
    forms.send("paste", "question.0", cells, column)
    assert forms.raw["question"] == [{"kind": "least_squares", **keys}]
    assert forms.open().problems == []


def test_the_reading_of_pasted_cells_is_shown_before_it_is_used(seat):
    before = Forms(seat, questions('kind = "seasonal"')).text

    def read(cells):
        answer = seat.post("compose/read", json={"place": "question.0", "texts": [cells]}).json
        return answer["usable"], html.fromstring(f"<div>{answer['html']}</div>")

    is_usable, page = read("Year\tQ1\tQ2\tQ3\tQ4\n2020\t1\t2\t3\t4\n2021\t5\t6\t7\t8")
    assert is_usable
    assert [each.text_content() for each in page.xpath("//li[5]/*")] == ["2021 Q1", "5"]
    is_usable, page = read("1,204\n1,310\n1,420")
    assert not is_usable
    assert "'1,204' has two readings" in page.text_content()
    assert Forms(seat).text == before


def upload(forms, place, content, name):
    file = io.BytesIO(content), name
    return forms.seat.post("compose/upload", version=forms.version, place=place, file=file).json


def test_a_logo_and_a_data_file_are_kept_under_names_that_are_free(seat):
    forms, picture = Forms(seat, questions(LINE)), io.BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "PNG")
    (seat.folder / "logo.png").write_bytes(b"somebody's")
    assert "not a whole PNG" in upload(forms, "logo", b"text", "crest.png")["problem"]
    upload(forms, "logo", picture.getvalue(), "../crest.png")
    upload(forms.open(), "question.0.data", b"a,b\n1,4\n2,6\n4,9\n", "../roster.csv")
    forms.open().type("question.0.column", "b")
    names = ["data-roster.csv", "exam.toml", "logo-2.png", "logo.png"]
    assert sorted(path.name for path in seat.folder.iterdir()) == names
    assert checked_exam(seat.desk.workspace("-"), print).question[0].data == (4, 6, 9)
    assert "data:image/" in seat.get("compose/preview").text


@pytest.mark.parametrize("path", ["../secret.csv", "link.csv", "{outside}/secret.csv"])
@pytest.mark.parametrize("key", ["data", "pool", "logo", "templates"])
def test_no_path_leads_out_of_the_folder(seat, tmp_path, key, path):
    (tmp_path / "secret.csv").write_text("31415\n27182\n16180\n")
    (seat.folder / "link.csv").symlink_to(tmp_path / "secret.csv")
    line = f"= '{path.format(outside=tmp_path)}'\n"
    text, section, name = {
        "data": (questions(f"{LINE}\ndata {line}"), "question.0", "question.0.data"),
        "pool": (
            questions(f"[[question.pool]]\n{LINE}\ndata {line}"),
            "question.0.pool.0",
            "question.0.pool.0.data",
        ),
    }.get(key, (questions(LINE, head=f"{key} {line}"), "print_room", key))
    forms = Forms(seat, text, section)
    assert forms.invalid == [name]
    assert "outside the desk" in forms.problems[0]
    assert "31415" not in preview(seat)
    with pytest.raises(Outside):
        checked_exam(seat.desk.workspace("-"), print)


def test_a_link_inside_the_folder_of_templates_is_refused(seat, tmp_path):
    (tmp_path / "secret.html").write_text("31415")
    (seat.folder / "layout").mkdir()
    (seat.folder / "layout" / "sheet.html").symlink_to(tmp_path / "secret.html")
    assert Forms(seat, questions(LINE, head='templates = "layout"\n'), "print_room").invalid == [
        "templates"
    ]
    assert "31415" not in preview(seat)


def test_the_preview_has_the_key_other_variants_and_the_alternative_in_hand(seat):
    Forms(seat, questions(f'points = 4\npool = [{{ {LINE} }}, {{ kind = "moving_average" }}]'))
    first = preview(seat, section="question.0.pool.0")
    assert "least squares" in first
    assert "moving average" in preview(seat, section="question.0.pool.1")
    assert preview(seat, section="question.0.pool.0") == first
    assert preview(seat, section="question.0.pool.0", variant=22) != first
    assert "Answers" in preview(seat, what="key")
