"""What `import trendsheet` offers."""

from generator.errors import InputError
from grader.grade import StudentResult
from grader.marking.marker import Mark
from grader.review import ReviewItem
from trendsheet.api.bank import Kind, Option, kinds
from trendsheet.api.building import Built, build, init
from trendsheet.api.deciding import Decided, Decision, decide, history, undo
from trendsheet.api.exporting import Exported, export
from trendsheet.api.grading import Graded, grade

__all__ = [
    "Built",
    "Decided",
    "Decision",
    "Exported",
    "Graded",
    "InputError",
    "Kind",
    "Mark",
    "Option",
    "ReviewItem",
    "StudentResult",
    "build",
    "decide",
    "export",
    "grade",
    "history",
    "init",
    "kinds",
    "undo",
]
