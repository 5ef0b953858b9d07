"""One-stage Bayes factor designs: the smallest size at which the targets hold and go on holding."""

from ...spec.models import BayesFactorSpec
from ..allowed_sizes import size_warnings
from ..family import Design, Family
from ..smallest_size import Scan
from ..targets import cushioned
from .rules import Rules, look_at, statistics
from .wording import describe


def calibrate(spec: BayesFactorSpec) -> Design:
    rules = Rules(spec)
    if spec.sizes:
        return rules.design(spec.sizes)
    scan, targets = Scan(rules, spec.search.step), cushioned(spec)
    total = scan.smallest(targets, spec.search.sustain)
    design = rules.design(scan.sizes_at(total)) if total else Design(None, rules.parameters())
    design.search, design.profiles = scan.search, [scan.profile(total)]
    if not total:
        return design.failed("no_feasible_fixed", scan.why_not(targets, scan.totals))
    design.warnings = size_warnings(spec, total)
    return design


FAMILY = Family(calibrate, describe, look_at, statistics)
