from grader.practice.progress import Result, standing, suggest
from grader.practice.skills import skills

ODD, EVEN = "least_squares.odd", "least_squares.even"


def result(skill, *mistakes, score=100, finished=True):
    return Result(skill=skill, finished=finished, score=score, mistakes=list(mistakes))


def suggested(*history):
    return suggest(history, list(skills().values())).skill.name


def test_two_good_exercises_in_a_row_master_a_skill():
    def is_mastered(*history):
        return standing(history, skills()[ODD]).is_mastered

    good = result(ODD, score=90)
    assert is_mastered(good, result(EVEN, score=0), result(ODD, score=5, finished=False), good)
    assert not is_mastered(good)
    assert not is_mastered(good, result(ODD, score=89), good)
    assert not is_mastered(good, good, result(ODD, "sign", finished=False))


def test_a_skill_is_repeated_until_mastered_and_then_the_next_follows():
    assert suggested() == next(iter(skills()))
    assert suggested(result(ODD)) == ODD
    assert suggested(result(ODD), result(ODD)) == EVEN


def test_the_commonest_mistake_chooses_the_exercise_made_for_it():
    history = [result(ODD, "wrong_period"), result(ODD, "wrong_period", "sign")]
    assert suggested(*history, result("smoothing")) == EVEN


def test_a_mistake_is_dropped_once_an_exercise_that_invites_it_goes_well():
    slip = result(ODD, "wrong_period")
    assert suggested(slip, result(EVEN, finished=False), result("smoothing")) == EVEN
    assert suggested(slip, result(EVEN), result("smoothing")) == "smoothing"
