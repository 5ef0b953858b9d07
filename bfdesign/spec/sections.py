"""The sections of a spec that designs share."""

from functools import partial

from ..exact.lattice import Size
from .fields import Section, choice, key
from .values import compounds, scalars
from .values.compounds import ArmRates, Looks
from .values.scalars import probability, whole

# The keys of a search for the final size, and for one interim.
SIZE_KEYS = ("n_min", "n_max", "step")
INTERIM_KEYS = ("interim_min", "interim_max", "interim_fraction", "objective")
SIDES = ("one-sided", "two-sided")
WITH_TOXICITY = ("joint_power", "type1_toxicity")
STOP_FOR_EFFICACY = "Interim looks may also stop for efficacy. Default false."


read_sides = partial(scalars.choice, options=SIDES, aliases={"1-sided": SIDES[0], "2-sided": SIDES[1]})


class Hypotheses(Section):
    about = "What is tested."

    test: str | None = key(
        None, read_sides, "choice", "one-sided, as this design always is. Optional.", words=SIDES[:1]
    )
    p0: float = key(0.0, scalars.null_rate, "number", "The rate under H0. Required.", on_request=True)
    p1: float | None = key(
        None, scalars.share, "number", "The rate hoped for. Optional with design priors.", on_request=True
    )
    rates: ArmRates | None = key(
        None,
        compounds.rates,
        "rates",
        "The true rates for the frequentist figures. Optional with design priors.",
        on_request=True,
    )
    control_range: tuple[float, ...] | None = key(
        None,
        compounds.share_bounds,
        "list",
        "[low, high]: freq_type1 is the worst case over these control rates only. Default: over all.",
        on_request=True,
    )
    margin: float = key(
        0.0,
        scalars.margin,
        "number",
        "Where H0 is a range: H1 is better by more than this. Negative for non-inferiority. "
        "For equivalence, H1 is within it. Default 0.",
        on_request=True,
    )
    lower_is_better: bool = key(
        False, scalars.switch, "switch", "The counts are bad events, so fewer are better. Default false."
    )

    @property
    def better(self) -> int:
        """1 where higher rates are better, and −1 where lower ones are."""
        return -1 if self.lower_is_better else 1

    @property
    def is_directional(self) -> bool:
        """Whether H0 is a range of rates, not an equality."""
        return True

    @property
    def is_two_sided(self) -> bool:
        return False

    @property
    def is_equivalence(self) -> bool:
        return len(self.edges) == 2

    @property
    def is_one_sided(self) -> bool:
        """Whether outcomes have one order, from the worst to the best."""
        return not (self.is_two_sided or self.is_equivalence)

    @property
    def sides(self) -> str:
        """How the type-I error is counted, in the words of a protocol."""
        if self.is_equivalence:
            return "one-sided, at either margin"
        return "two-sided" if self.is_two_sided else "one-sided"

    @property
    def opposite(self) -> str:
        """What to write so that lower rates are better."""
        return "lower_is_better: true"

    @property
    def edge(self) -> float:
        """Where H0 meets H1: a rate for one arm, and treatment − control for two, whose p0 is 0."""
        return round(self.p0 + self.better * self.margin, 15) + 0.0

    @property
    def edges(self) -> tuple[float, ...]:
        """Every effect at which H0 meets H1, in rising order."""
        return (self.edge,)


class Targets(Section):
    about = "Each target listed is a constraint. The rest are still reported."

    power: float | None = key(None, probability, "number", "The least power under the H1 design prior.")
    type1: float | None = key(None, probability, "number", "The most type-I error under the H0 design prior.")
    ce_h0: float | None = key(
        None,
        probability,
        "number",
        "The least probability under H0 of ending at BF01 ≥ k_ce.",
        on_request=True,
    )
    inconclusive: float | None = key(
        None, probability, "number", "The most probability of consider, at lrv and at tv.", on_request=True
    )
    freq_power: float | None = key(None, probability, "number", "The least power at hypotheses.rates or p1.")
    freq_type1: float | None = key(None, probability, "number", "The most type-I error at any rates in H0.")

    joint_power: float | None = key(
        None,
        probability,
        "number",
        "The least probability of success at p1 and the acceptable toxicity, with its stops counted.",
        on_request=True,
    )
    type1_toxicity: float | None = key(
        None,
        probability,
        "number",
        "The most probability of success at p1 and the unacceptable toxicity.",
        on_request=True,
    )

    @property
    def listed(self) -> dict[str, float]:
        """Those on the rule for response alone."""
        return {name: value for name, value in self if value is not None and name not in WITH_TOXICITY}

    @property
    def has_power(self) -> bool:
        return bool(self.power or self.freq_power or self.joint_power)

    @property
    def at_points(self) -> dict[str, float]:
        """In a design that plans at p0 and p1 a figure has two names, and the stricter target counts."""
        powers = filter(None, (self.power, self.freq_power))
        errors = filter(None, (self.type1, self.freq_type1))
        strictest = {"freq_power": max(powers, default=0), "freq_type1": min(errors, default=0)}
        return {
            name: value
            for name, value in (strictest | {"inconclusive": self.inconclusive or 0}).items()
            if value
        }


class Search(Section):
    """The defaults that depend on the design are filled in after validation."""

    about = "Where and how to search."

    n_min: int = key(
        0, whole, "whole", "The least final size. Default 10 for two arms, 5 for one.", on_request=True
    )
    n_max: int = key(
        0, whole, "whole", "The most final size. Default 500 for two arms, 200 for one.", on_request=True
    )
    step: int = key(
        1,
        whole,
        "whole",
        "Sizes are multiples of it. Default 1, but for two arms with interim looks the sum of the "
        "allocation's ratio where that is at most 10.",
        on_request=True,
    )
    sustain: int = key(
        10,
        partial(whole, least=0, most=1000),
        "whole",
        "The targets must also hold at this many next sizes. Default 10, but 0 if a threshold is searched.",
        on_request=True,
    )
    interim_min: int = key(
        1, whole, "whole", "The least interim size. Default 20 for two arms, 10 for one.", on_request=True
    )
    interim_max: int | None = key(None, whole, "whole", "The latest interim size. Optional.", on_request=True)
    interim_fraction: tuple[float, ...] = key(
        (0.0, 1.0),
        compounds.share_bounds,
        "list",
        "[low, high]: bounds on the interim size as a share of the final size. Default [0, 1].",
        on_request=True,
    )
    fractions: tuple[float, ...] | None = key(
        None,
        compounds.fractions,
        "list",
        "The looks as shares of the final size, which is searched: [1/3, 2/3, 1].",
        on_request=True,
    )
    method: str = key("", str, "choice", "A design with several methods declares it anew.", on_request=True)
    objective: str = choice(
        ("en_h0", "freq_en_h0", "en_h1", "freq_en_h1", "n_max"),
        "What is made least: an expected size, en_h0 (default), freq_en_h0, en_h1 or freq_en_h1; or n_max.",
        on_request=True,
        optimal="en_h0",
        minimax="n_max",
    )
    power_cushion: float = key(
        0.0,
        scalars.share,
        "number",
        "Added to the power targets when a one-stage size or an anchor is chosen. Default 0.",
        on_request=True,
    )

    @property
    def expected_size(self) -> str:
        """The expected size that is made least, if only among designs of the least final size."""
        return "en_h0" if self.objective == "n_max" else self.objective


class Actual(Section):
    about = "The sizes at which the looks really happened. The plan is carried over to them."
    changes_trial = True

    interims: Looks | None = key(
        None,
        compounds.interims,
        "interims",
        "The interims as they happened, in the forms of looks; [] if there was none. Default: as planned.",
    )
    final: int | Size | None = key(
        None,
        compounds.final_look,
        "look",
        "The size of the final analysis. Without it, the trial is still running.",
    )

    @property
    def is_given(self) -> bool:
        return self.interims is not None or self.final is not None
