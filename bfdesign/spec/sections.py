"""The names of the designs, and the sections of a spec that they share."""

from functools import partial

from ..exact.beta import Beta
from .fields import Section, key, section
from .values import compounds, scalars
from .values.compounds import ArmPriors, ArmRates
from .values.scalars import probability, whole

ONE_STAGE = ("two-arm-one-stage", "single-arm-one-stage")
TWO_STAGE = ("two-arm-two-stage", "single-arm-two-stage")
SEQUENTIAL = ("two-arm-sequential", "single-arm-sequential")
BAYES_FACTOR = ONE_STAGE + TWO_STAGE + SEQUENTIAL
DESIGNS = (*BAYES_FACTOR, "predictive", "simon", "bop2", "optimal-boundary")
TWO_ARM = tuple(design for design in DESIGNS if design.startswith("two-arm"))
SINGLE_ARM = tuple(design for design in DESIGNS if design not in TWO_ARM)
_SIZED = (*BAYES_FACTOR, "predictive", "simon")
_ONE_INTERIM = (*TWO_STAGE, "simon")

# Each test by its other name.
TWO_ARM_TESTS = {"two-sided": "BF01", "greater": "BF+0", "less": "BF-0", "direction": "BF+-"}
SINGLE_ARM_TESTS = {"two-sided": "point", "direction": "direction"}
METHODS = dict.fromkeys(TWO_STAGE, ("joint", "anchored")) | {"predictive": ("exhaustive", "four-step")}
OBJECTIVES = ("en_h0", "freq_en_h0", "n_max")

PerLook = float | tuple[float, ...]


class Hypotheses(Section):
    # The options of `test` and `search.method` depend on the design, so loading settles them first.
    test: str = key(
        "",
        str,
        "test",
        "Two arms: BF01 (two-sided), BF+0 (greater), BF-0 (less) or BF+- (direction). "
        "One arm: point (two-sided) or direction. Required.",
        BAYES_FACTOR,
    )
    p0: float = key(0.0, scalars.null_rate, "number", "The rate under H0. Required.", SINGLE_ARM)
    p1: float | None = key(
        None, scalars.share, "number", "The rate hoped for. Optional in a Bayes factor design.", SINGLE_ARM
    )
    rates: ArmRates | None = key(
        None, compounds.rates, "rates", "The true rates for the frequentist figures. Optional.", TWO_ARM
    )
    margin: float = key(
        0.0,
        scalars.margin,
        "number",
        "For direction and BF+-: H1 is better by more than this. Negative for non-inferiority. Default 0.",
        BAYES_FACTOR,
    )
    lower_is_better: bool = key(
        False, scalars.switch, "switch", "The counts are bad events, so fewer are better. Default false."
    )

    @property
    def better(self) -> int:
        """1 where higher rates are better, and −1 where lower ones are."""
        return -1 if self.lower_is_better or self.test == "BF-0" else 1

    @property
    def is_directional(self) -> bool:
        """Whether H0 is a range of rates, not an equality."""
        return self.test in ("BF+-", "direction", "")

    @property
    def is_two_sided(self) -> bool:
        return self.test in ("BF01", "point")

    @property
    def edge(self) -> float:
        """Where H0 meets H1: a rate for one arm, and treatment − control for two, whose p0 is 0."""
        return round(self.p0 + self.better * self.margin, 15) + 0.0


class HypothesisPriors(Section):
    h0: Beta | ArmPriors | None = key(
        None, compounds.prior, "prior", "The prior under H0: one Beta; one per arm for BF+-; none for point."
    )
    h1: Beta | ArmPriors | None = key(None, compounds.prior, "prior", "The prior under H1: one Beta per arm.")


class Priors(Section):
    analysis: HypothesisPriors = section(HypothesisPriors, "The priors in the Bayes factor. Default flat.")
    design: HypothesisPriors = section(HypothesisPriors, "The priors for planning. Default: as for analysis.")


class OnePrior(Section):
    analysis: Beta | None = key(
        None, compounds.beta, "beta", "The prior of the rate. Default flat, but Beta(p0, 1 - p0) for bop2."
    )


_probabilities = partial(compounds.per_look, read=probability)


class Posterior(Section):
    efficacy: PerLook | None = key(None, _probabilities, "numbers", "Efficacy is P(H1 | data) at least this.")
    futility: PerLook | None = key(None, _probabilities, "numbers", "Futility is P(H1 | data) at most this.")


class Targets(Section):
    power: float | None = key(None, probability, "number", "The least power under the H1 design prior.")
    type1: float | None = key(None, probability, "number", "The most type-I error under the H0 design prior.")
    ce_h0: float | None = key(
        None, probability, "number", "The least probability under H0 of ending at BF01 ≥ k_ce.", BAYES_FACTOR
    )
    freq_power: float | None = key(None, probability, "number", "The least power at hypotheses.rates or p1.")
    freq_type1: float | None = key(None, probability, "number", "The most type-I error at any rates in H0.")

    @property
    def listed(self) -> dict[str, float]:
        return {name: value for name, value in self if value is not None}

    @property
    def at_points(self) -> dict[str, float]:
        """In a design that plans at p0 and p1 a figure has two names, and the stricter target counts."""
        powers = filter(None, (self.power, self.freq_power))
        errors = filter(None, (self.type1, self.freq_type1))
        strictest = {"freq_power": max(powers, default=0), "freq_type1": min(errors, default=0)}
        return {name: value for name, value in strictest.items() if value}


_shares = partial(compounds.grid, read=scalars.share)
_exponents = partial(compounds.grid, read=scalars.non_negative)


class Grid(Section):
    lambda_: tuple[float, ...] | None = key(
        None, _shares, "grid", "A list or {first, every, last}. Default 0.5 to 0.99 by 0.01.", name="lambda"
    )
    gamma: tuple[float, ...] | None = key(None, _exponents, "grid", "Likewise. Default 0 to 1 by 0.05.")
    eta: tuple[float, ...] | None = key(None, _exponents, "grid", "Likewise. Default 0 to 3 by 0.1.")


class Search(Section):
    """The defaults that depend on the design are filled in after validation."""

    n_min: int = key(0, whole, "whole", "The least final size. Default 10 for two arms, 5 for one.", _SIZED)
    n_max: int = key(0, whole, "whole", "The most final size. Default 500 for two arms, 200 for one.", _SIZED)
    step: int = key(
        1,
        whole,
        "whole",
        "Sizes are multiples of it. Default 1, but for two arms with interim looks the sum of the "
        "allocation's ratio where that is at most 10.",
        _SIZED,
    )
    sustain: int = key(
        10,
        partial(whole, least=0, most=1000),
        "whole",
        "The targets must also hold at this many next sizes. Default 10, but 0 with k: auto.",
        ONE_STAGE,
    )
    interim_min: int = key(
        1,
        whole,
        "whole",
        "The least interim size. Default 20 for two arms, 10 for one, 1 for simon.",
        _ONE_INTERIM + SEQUENTIAL,
    )
    interim_fraction: tuple[float, ...] = key(
        (0.0, 1.0),
        compounds.share_bounds,
        "list",
        "[low, high]: bounds on the interim size as a share of the final size. Default [0, 1].",
        _ONE_INTERIM,
    )
    fractions: tuple[float, ...] | None = key(
        None,
        compounds.fractions,
        "list",
        "The looks as shares of the final size, which is searched: [1/3, 2/3, 1].",
        SEQUENTIAL,
    )
    method: str = key(
        "",
        str,
        "method",
        "Two-stage: joint (default) or anchored. Predictive: exhaustive (default) or four-step.",
        tuple(METHODS),
    )
    objective: str = key(
        "en_h0",
        partial(scalars.choice, options=OBJECTIVES, aliases={"optimal": "en_h0", "minimax": "n_max"}),
        "objective",
        "What is made least: en_h0 (default), freq_en_h0 or n_max.",
        (*_ONE_INTERIM, "predictive"),
    )
    power_cushion: float = key(
        0.0,
        scalars.share,
        "number",
        "Added to the power targets when a one-stage size or an anchor is chosen. Default 0.",
        ONE_STAGE + TWO_STAGE,
    )
    grid: Grid = section(Grid, "The values tried for each parameter that is not given.", ("bop2",))
