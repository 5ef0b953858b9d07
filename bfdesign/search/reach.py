"""What a one-stage design can reach within the sample sizes that its spec allows."""

from typing import NamedTuple

from ..common.progress import track
from ..exact.lattice import Size
from .allowed_sizes import fills_its_arms, final_sizes
from .power_bound import first_powered, power_bound
from .rules import Rules
from .smallest_size import Scan


class Attained(NamedTuple):
    power: float
    size: Size


def _sizes(rules: Rules) -> list[Size]:
    spec = rules.spec
    totals = final_sizes(spec, spec.search.step)
    return [spec.size_of(total) for total in totals if fills_its_arms(spec, total)]


def fits(rules: Rules) -> bool:
    """Whether any size meets the targets. The largest are the likeliest to, so they come first."""
    sizes, targets = _sizes(rules), rules.spec.targets.listed
    hopeful = sizes[first_powered(rules.scenarios, targets, "power", sizes) :]
    scan = Scan(rules, rules.spec.search.step)
    return any(scan.meets(size.total, targets) for size in track(hopeful[::-1], "Sample sizes"))


def highest_power(rules: Rules) -> Attained | None:
    """The power is a saw-tooth in the size, so the sizes are tried downwards until a bound rules them out."""
    best: Attained | None = None
    for size in track(_sizes(rules)[::-1], "Sample sizes"):
        if best and power_bound(rules.scenarios, rules.spec.targets.listed, "power", size) < best.power:
            break
        if best and rules.has_power([size], "power", best.power) is False:
            continue
        power = rules.at([size])["power"]
        if best is None or power > best.power:
            best = Attained(power, size)
    return best
