"""An instructor at the desk's screens for scans, who sends the forms that a page has."""

from lxml import html

from tests.marking_support import Marker


def text_of(page, path):
    return [" ".join(each.text_content().split()) for each in page.xpath(path)]


def cards_on(page):
    """The student, the field and the reading of each."""
    cards = []
    for card in page.xpath("//fieldset[@data-card]"):
        readings = card.xpath(".//*[@data-entry][@type='text' or @checked]/@value")
        cards.append((card.get("data-whose"), card.get("data-field"), "".join(readings)))
    return cards


class Confirmer(Marker):
    def __init__(self, seat):
        """The seat's folder has a printed exam already."""
        self.seat = seat

    def get(self, path):
        return html.fromstring(self.page(path))

    def send(self, form, typed=(), status=200):
        values = {}
        for name, value in form.form_values():
            values.setdefault(name, []).append(value)
        reply = self.seat.post(form.action, **values | dict(typed))
        assert reply.status_code == status, reply.text
        return html.fromstring(reply.text)

    def press(self, page, path):
        (button,) = page.xpath(path)
        own = {button.get("name"): button.get("value")} if button.get("name") else {}
        return self.send(button.xpath("ancestor::form")[0], own)

    def accept(self, page, typed=()):
        """`typed` is by student and field."""
        (form,), path = page.xpath("//*[@data-screenful]"), ".//*[@data-whose=$s][@data-field=$f]"
        names = {
            form.xpath(f"{path}//*[@data-entry]/@name", s=student, f=field)[0]: text
            for (student, field), text in dict(typed).items()
        }
        return self.send(form, names)

    def undo_all(self):
        book = self.opened.gradebook()
        history = book.course.history()
        made = (each for each in history.decisions if each.action != "undo")
        book.confirming().undo([each.number for each in made if history.state(each) != "undone"])

    def waiting(self):
        links = self.get("").xpath("//*[@data-waiting]")
        return {each.get("data-waiting"): int(each.text) for each in links}

    def marks(self, student):
        script = self.opened.gradebook().marked_alone(student).script
        return {mark.field: mark for mark in script.marks}

    def verdicts(self, student):
        return {field: mark.verdict for field, mark in self.marks(student).items()}
