"""Trials that only estimate, and are sized by the width of a confidence interval."""

from ...result import Result
from ...search.allowed_sizes import smallest_size_in_words
from ...trial.terms import Terms
from ..family import Family, Wording
from . import search
from .spec import CHECKS, DifferenceSpec, PrecisionSpec, RateSpec

_ONE_ARM = """\
hypotheses:
  p1: 0.3                   # the rate that you expect
interval: clopper-pearson   # or wilson or wald
"""
_TWO_ARMS = """\
hypotheses:
  rates: {control: 0.3, treatment: 0.45}   # the rates that you expect
interval: miettinen-nurminen   # or newcombe or wald
"""
_TARGETS = """
targets:                    # or fix the sample size, like looks: [60]
  half_width: 0.15          # half the distance between the limits
  confidence: 0.95
  # probability: 0.9        # of an interval that narrow
"""
_PAPERS = {
    "clopper-pearson": "Clopper CJ, Pearson ES (1934). The use of confidence or fiducial limits "
    "illustrated in the case of the binomial. Biometrika 26(4):404–413.",
    "wilson": "Wilson EB (1927). Probable inference, the law of succession, and statistical inference. "
    "Journal of the American Statistical Association 22(158):209–212.",
    "miettinen-nurminen": "Miettinen O, Nurminen M (1985). Comparative analysis of two rates. "
    "Statistics in Medicine 4(2):213–226.",
    "newcombe": "Newcombe RG (1998). Interval estimation for the difference between independent proportions: "
    "comparison of eleven methods. Statistics in Medicine 17(8):873–890.",
}
_PRESIZE = {
    "p": "hypotheses.p1",
    "conf.width": "targets.half_width, as half of it",
    "conf.level": "targets.confidence",
    "method": "interval",
}
_TESTS_NOTHING = "It tests nothing, and is sized by targets.half_width. For a test, see bfdesign init --list."


def describe(spec: PrecisionSpec, result: Result) -> Wording:
    method = smallest_size_in_words(spec, cutoff_is_searched=False)
    if method and spec.groups > 1:
        method += f" The search counts the patients of one {'comparison' if spec.two_arms else 'treatment'}."
    return Wording(
        f"{'two' if spec.two_arms else 'single'}-arm trial sized by precision",
        "a design sized by the precision of its estimate",
        method,
        [_PAPERS[spec.interval]] if spec.interval in _PAPERS else [],
    )


FAMILY = Family[PrecisionSpec](
    {"precision": RateSpec, "two-arm-precision": DifferenceSpec},
    CHECKS,
    lambda model: (_TWO_ARMS if model.two_arms else _ONE_ARM) + _TARGETS,
    find_design=search.find_design,
    describe=describe,
    assumptions=lambda spec, parameters: (),
    test=lambda spec: "",
    terms=Terms(inconclusive="no stop"),
    r_arguments={"presize": _PRESIZE},
    pointers={
        **dict.fromkeys(
            (
                "hypotheses.p0",
                "hypotheses.test",
                "hypotheses.margin",
                "targets.power",
                "targets.type1",
                "targets.alpha",
            ),
            _TESTS_NOTHING,
        ),
        "actual": "It has no boundary to adapt. bfdesign power --n gives its figures at another size.",
        "toxicity.odds_ratio": "None of its figures depends on that. Remove it.",
    },
)
