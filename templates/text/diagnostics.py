"""What the product says about an instructor's input, in the instructor's language.

Errors, warnings and reasons are made as English strings, which the API and the command line
keep. They are translated when they are shown.
"""

from markupsafe import Markup, escape

from templates.text.words import Words

ENGLISH = Markup('<span lang="en" dir="ltr">{}</span>')


def said(text: str, words: Words) -> Markup:
    """A cause, a fix, a place, a warning, a reason or several of them, as safe HTML."""
    return ENGLISH.format(text) if text and words.style.language != "en" else escape(text)
