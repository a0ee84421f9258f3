"""The templates of the pages, pictures and XML files that go to an LMS."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from templates.lms.portable import storable


def render(template: str, **values: object) -> str:
    return storable(_environment().get_template(template).render(values))


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader(__package__, "pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
