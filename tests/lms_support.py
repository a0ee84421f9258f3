"""Exported questions as an LMS reads, marks and reports them, by its documented rules."""

import html
import json
import re
import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

import trendsheet

BOX = re.compile(r"\{(\d+):(NUMERICAL|MULTICHOICE):(.*?)(?<!\\)\}", re.DOTALL)
ALTERNATIVE = re.compile(r"(?:=|%(\d+)%)(.+?)(?:(?<!\\)#(.*))?", re.DOTALL)
# By hand: 12.57 + 2.79t, and a forecast of 23.73 for t = 4.
SALES = {"kind": "least_squares", "data": [4, 7, 10, 13, 15, 18, 21], "start": 2015}


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


def built(tmp_path, *questions, variants=1, roster=None, **settings):
    tmp_path.mkdir(exist_ok=True)
    settings = {"seed": 987654321, **settings, "question": list(questions)}
    exam = tmp_path / "exam.toml"
    exam.write_text("\n".join(f"{k} = {toml(v)}" for k, v in settings.items()), encoding="utf-8")
    who = {"roster": roster} if roster else {"variants": variants}
    return trendsheet.build(exam, tmp_path / "exam", format="none", **who).folder


def text_of(page):
    return html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</(td|th|p)>", " ", page)))


class Box:
    def __init__(self, match):
        self.weight, self.is_number = int(match[1]), match[2] == "NUMERICAL"
        found = (ALTERNATIVE.fullmatch(each) for each in match[3].split("~"))
        self.alternatives = [(m[2], int(m[1] or 100), html.unescape(m[3] or "")) for m in found]

    @property
    def right(self):
        """What Moodle shows as the correct answer."""
        answer = next(answer for answer, share, _ in self.alternatives if share == 100)
        return answer.partition(":")[0] if self.is_number else answer

    def mark(self, typed):
        """The percentage and the feedback of the first alternative that matches."""
        for answer, share, feedback in self.alternatives:
            if self._matches(answer, str(typed)):
                return share, text_of(feedback)
        return 0, ""

    def _matches(self, answer, typed):
        if not self.is_number or answer == "*":
            return answer in (typed, "*")
        centre, tolerance = map(float, answer.split(":"))
        return abs(float(typed) - centre) <= tolerance + 1e-14 * max(1, abs(centre))


@dataclass
class Cloze:
    category: str
    element: ElementTree.Element

    @property
    def html(self):
        return self.element.findtext("questiontext/text")

    @property
    def solution(self):
        return self.element.findtext("generalfeedback/text")

    @property
    def boxes(self):
        return [Box(match) for match in BOX.finditer(self.html)]

    @property
    def summary(self):
        """The question's text in a Responses report."""
        return text_of(BOX.sub("_____", self.html))


def to_moodle(folder):
    exported = trendsheet.export(folder, folder.parent / "quiz.xml", to="moodle")
    questions, category = [], None
    for element in ElementTree.parse(exported.file).getroot():
        if element.get("type") == "category":
            category = element.findtext("category/text")
        else:
            questions.append(Cloze(category, element))
    return exported, questions


def to_canvas(folder):
    """The result, the package's files, and the groups of its quiz."""
    exported = trendsheet.export(folder, folder.parent / "quiz.zip", to="canvas")
    with zipfile.ZipFile(exported.file) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = ElementTree.fromstring(files["imsmanifest.xml"])
    quiz = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file").get("href")
    return exported, files, ElementTree.fromstring(files[quiz]).findall(".//{*}section/{*}section")


def ranges(item):
    lows, highs = (item.findall(f".//{{*}}{name}") for name in ("vargte", "varlte"))
    return [(float(low.text), float(high.text)) for low, high in zip(lows, highs, strict=True)]


def accepts(item, value):
    return any(low <= value <= high for low, high in ranges(item))
