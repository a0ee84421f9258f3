"""What the product says about an instructor's input, in the instructor's language.

Errors, warnings and reasons are made as English strings, which the API and the command line
keep. They are looked up in a catalogue when they are shown.
"""

from markupsafe import Markup

from templates.text.diagnostics.parsing import read
from templates.text.diagnostics.showing import shown
from templates.text.words import Words


def said(text: str, words: Words) -> Markup:
    """A cause, a fix, a place, a warning, a reason or several of them, as safe HTML.

    What the catalogue lacks stays English, in an element that says so.
    """
    return shown(read(text), words)
