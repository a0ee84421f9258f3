import ast
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from question_bank import kinds

BANK = Path(kinds.__file__).parents[1]


def module_name(path):
    return ".".join(path.relative_to(BANK.parent).with_suffix("").parts).removesuffix(".__init__")


def imports(path):
    """Also those inside functions, and those for type checkers only."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((alias.name, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path.name} has a relative import"
            yield from ((f"{node.module}.{alias.name}", node.module) for alias in node.names)


def test_the_question_bank_has_no_import_circle():
    files = {module_name(path): path for path in BANK.rglob("*.py")}
    graph = {
        name: {full if full in files else module for full, module in imports(path)} & files.keys()
        for name, path in files.items()
    }
    assert "question_bank.core.formula" in graph["question_bank.core.routes"]
    TopologicalSorter(graph).prepare()


@pytest.fixture
def kinds_folder(tmp_path, monkeypatch):
    """A second folder that counts as part of `kinds/`."""

    def forget():
        kinds.kind_names.cache_clear()
        kinds._modules.cache_clear()

    monkeypatch.setattr(kinds, "__path__", [*kinds.__path__, str(tmp_path)])
    forget()
    yield tmp_path
    forget()
    for path in tmp_path.glob("*.py"):
        sys.modules.pop(f"{kinds.__name__}.{path.stem}", None)
        vars(kinds).pop(path.stem, None)


def test_a_module_in_kinds_is_a_kind_only_if_it_holds_one(kinds_folder):
    (kinds_folder / "weights.py").write_text("USUAL = (1, 2, 1)\n")
    (kinds_folder / "damping.py").write_text("class Damping:\n    pass\n")
    kind = "from question_bank.question import Question\nclass HoltWinters(Question):\n    pass\n"
    (kinds_folder / "holt_winters.py").write_text(kind)
    names = set(kinds.kind_names())
    assert {"least_squares", "holt_winters"} <= names
    assert names.isdisjoint({"weights", "damping"})
    with pytest.raises(KeyError):
        kinds.kind_named("weights")
