"""A question for every kind and every option of it."""

CODINGS = ["centred", "from_one", "from_zero", "halves", "skip_zero", "any"]
SHAPES = ["quadratic", "cubic", "exponential", "logarithmic"]
MODELS = ["additive", "multiplicative"]
LINE = ["t", "sum_y", "sum_ty", "sum_tt", "intercept", "slope", "equation", "direction"]
LINE += ["trend", "forecast"]
HALVES = ["mean", "intercept", "slope", "equation", "trend", "forecast"]
SEASONS = ["intercept", "slope", "trend", "detrended", "seasonal", "adjusted", "forecast"]
TESTS = [
    "intercept",
    "slope",
    "r",
    "r2",
    "s",
    "se_intercept",
    "se_slope",
    "t_intercept",
    "t_slope",
    "f",
    "significant",
]
OWN_ITEMS = [
    {"ask": "Is <this> {safe}?", "answer": "Yes", "wrong": ["No", "$x$"]},
    {"ask": "Discuss.", "answer": "At length."},
]
OPTIONS = {
    "least_squares": [
        *({"coding": coding, "n": n, "ask": LINE} for coding in CODINGS for n in (7, 8)),
        {"period": 12, "seasonality": 3, "cycle": 2, "n": 14, "forecast": [1, 3]},
        {"multiple_choice": ["intercept", "slope", "forecast", "trend"]},
        *({"friendly": True, "coding": coding, "n": 8} for coding in CODINGS[:5]),
    ],
    "semi_averages": [
        *({"middle": middle, "n": 7, "ask": HALVES} for middle in ("drop", "share", "first")),
        *({"coding": coding} for coding in CODINGS),
        *({"friendly": True, "middle": middle, "n": 9} for middle in ("drop", "share", "first")),
    ],
    "moving_average": [
        *({"window": window} for window in (2, 3, 5)),
        {"period": 4, "ask": ["uncentred", "total", "average"]},
        {"period": 12},
        {"hours": [8, 10, 12, 14]},
        {"weights": [1, 2, 1]},
        {"weights": [0.1, 0.2, 0.3, 0.4]},
        *({"friendly": True, **more} for more in ({}, {"period": 4}, {"period": 12})),
        {"friendly": True, "weights": [1, 2, 3]},
    ],
    "seasonal": [
        *(
            {"model": model, "baseline": baseline, "normalise": normalise, "ask": SEASONS}
            for model in MODELS
            for baseline, normalise in (("line", False), ("moving_average", True), ("mean", True))
        ),
        {"model": "multiplicative", "base": 1, "coding": "any"},
        {"baseline": "mean", "period": 3, "coding": "centred"},
        {"baseline": "moving_average", "hours": [9, 12, 15], "ask": ["average", "seasonal"]},
        *({"friendly": True, "model": model} for model in MODELS),
        {"friendly": True, "baseline": "moving_average", "normalise": True},
        {"friendly": True, "baseline": "mean", "ask": ["seasonal", "adjusted"]},
    ],
    "curve": [
        *({"shape": shape} for shape in SHAPES),
        *({"shape": shape, "coding": "from_one", "n": 5} for shape in SHAPES[:3]),
        *({"shape": shape, "n": 6} for shape in SHAPES[:3]),
        {"coding": "any", "n": 5},
        {"ask": ["shape"]},
        *({"friendly": True, "shape": shape, "n": 5} for shape in SHAPES[:2]),
    ],
    "parabola": [
        {},
        {"ask": ["discriminant", "root_count", "turn"]},
        {"coefficients": [3, -5, -1], "x": [-1, 0.5, 3]},
        {"coefficients": [1, 2, 5]},
        {"coefficients": [1, -4, 4]},
        {"friendly": True},
    ],
    "components": [
        *({"model": model, "friendly": exact} for model in MODELS for exact in (False, True)),
        *({"model": model, "ask": ["missing"], "missing": "seasonal"} for model in MODELS),
        *({"model": model, "ask": ["stripped"], "strip": "cycle"} for model in MODELS),
        {"ask": ["missing", "stripped"], "period": 12, "n": 12},
    ],
    "freehand": [
        {},
        {"ask": ["intercept", "slope", "equation", "forecast"], "period": 12, "n": 12},
        {"friendly": True},
    ],
    "smoothing": [{}, {"alpha": 0.8, "forecast": [1, 2]}, {"alpha": 0.5}, {"friendly": True}],
    "accuracy": [{}, {"models": 1}, {"models": 3, "by": "mpe"}, {"friendly": True}],
    "theil": [
        {},
        {"samples": 3, "sst_divisor": "n", "models": 3, "parameters": [1, 2, 4], "n": 9},
        {"contest": True},
        {"friendly": True, "samples": 2},
    ],
    "regression": [
        {},
        {"ask": [*TESTS, "prediction", "lower", "upper"], "at": [3, 10], "confidence": 90, "n": 6},
        {"friendly": True},
    ],
    "derivation": [
        {"numbers": numbers, "coding": coding, "friendly": coding == "from_zero"}
        for numbers in (False, True)
        for coding in ("from_one", "from_zero", "centred")
    ],
    "concepts": [
        {},
        {"count": 52, "open": 8},
        {"topics": ["coding"], "count": 2, "items": ["bias"], "own": OWN_ITEMS},
    ],
}
QUESTIONS = [{"kind": kind, **options} for kind, each in OPTIONS.items() for options in each]


def name_of(question):
    return "-".join(str(value) for value in question.values() if not isinstance(value, list))
