"""The Compose screen through Flask's client: its boxes are read and sent as its script does."""

import tomllib

from jinja2 import BytecodeCache
from lxml import html


class Compiled(BytecodeCache):
    """Each test has a new desk, which would take longer to compile its pages than to serve them."""

    def __init__(self):
        self.codes = {}

    def load_bytecode(self, bucket):
        bucket.code = self.codes.get(bucket.key)

    def dump_bytecode(self, bucket):
        self.codes[bucket.key] = bucket.code


COMPILED = Compiled()


class Forms:
    def __init__(self, seat, text=None, section="", language="en"):
        self.seat, self.file, self.language = seat, seat.folder / "exam.toml", language
        seat.app.jinja_env.bytecode_cache = COMPILED
        if text is not None:
            self.file.write_bytes(text if isinstance(text, bytes) else text.encode())
        self.open(section)

    @property
    def text(self):
        return self.file.read_bytes().decode()

    @property
    def raw(self):
        return tomllib.loads(self.text)

    def open(self, section=None):
        query = {"section": self.section if section is None else section, "language": self.language}
        response = self.seat.get("compose/view", query_string=query)
        assert response.status_code == 200
        return self._show(html.fromstring(response.text))

    def _show(self, view):
        self.page = html.fromstring(html.tostring(view))
        self.version, self.section = self.page.get("data-version"), self.page.get("data-section")
        return self

    def find(self, path):
        return self.page.xpath(path)

    def words(self, path):
        return [" ".join(each.text_content().split()) for each in self.find(path)]

    @property
    def sections(self):
        return self.find("//nav//a/@data-section")

    @property
    def names(self):
        return list(dict.fromkeys(self.find("//*[@name and not(@data-do)]/@name")))

    @property
    def problems(self):
        return self.words("//*[@data-problem]")

    @property
    def invalid(self):
        return sorted(set(self.find("//*[@aria-invalid='true']/@name")))

    def boxes(self, name):
        found = self.find(f"//*[@name='{name}']")
        assert found, f"the form has no field {name}"
        return found

    def texts(self, name):
        return [text for text in map(_text_of, self.boxes(name)) if text is not None]

    def send(self, do, place="", *texts):
        edit = {"do": do, "place": place, "texts": texts, "section": self.section}
        answer = self.seat.post("compose/edit", json={"version": self.version, **edit}).json
        self.version = answer.get("version", self.version)
        self.section = answer.get("section") or self.section
        return answer

    def type(self, name, *texts):
        """Into the first boxes of a field. Rows that the page would add as they fill are taken."""
        assert "version" in self.send("set", name, *texts, *self.texts(name)[len(texts) :])
        return self

    def click(self, do, place, *texts):
        assert self.find(f"//*[@data-do='{do}' and @data-place='{place}']"), (do, place)
        answer = self.send(do, place, *texts)
        self.open()
        return answer

    def add(self, kind, into=""):
        response = self.seat.post("compose/add", version=self.version, kind=kind, into=into)
        return self._show(html.fromstring(response.text).get_element_by_id("view"))

    def tick(self, name, ticked):
        boxes = [box for box in self.boxes(name) if box.get("type") == "checkbox"]
        for box in boxes:
            box.checked = box.get("value") in ticked
        assert "version" in self.send("set", name, *self.texts(name))
        return self


def _text_of(box):
    if box.tag == "select":
        return next(iter(box.xpath("option[@selected]/@value") or box.xpath("option/@value")))
    if box.get("type") == "checkbox" and not box.checked:
        return box.get("data-off")
    return box.text or "" if box.tag == "textarea" else box.get("value")


def questions(*tables, head="seed = 7\n"):
    return head + "".join(f"\n[[question]]\n{table}\n" for table in tables)
