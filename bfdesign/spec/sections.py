"""The sections of a spec that designs share."""

from functools import partial
from typing import Self

from pydantic import PrivateAttr

from .fields import Section, choice, key
from .values import compounds, scalars
from .values.compounds import ArmRates
from .values.scalars import probability, text, whole

# The keys of a search for the final size, and for one interim.
SIZE_KEYS = ("n_min", "n_max", "step")
INTERIM_KEYS = ("interim_min", "interim_max", "interim_fraction", "objective")
SIDES = ("one-sided", "two-sided")
_TARGETS_OF_ONE_RULE = ("power", "type1", "ce_h0", "inconclusive", "freq_power", "freq_type1")
STOP_FOR_EFFICACY = "Interim looks may also stop for efficacy. Default false."


read_sides = partial(scalars.choice, options=SIDES, aliases={"1-sided": SIDES[0], "2-sided": SIDES[1]})


class Hypotheses(Section):
    about = "What is tested."

    test: str | None = key(
        None, read_sides, "choice", "one-sided, as this design always is. Optional.", words=SIDES[:1]
    )
    p0: float = key(0.0, scalars.null_rate, "number", "The rate under H0. Required.", on_request=True)
    p1: float | None = key(
        None,
        scalars.share,
        "number",
        "The rate under H1, at which power is computed. Optional with design priors, or a rule given in "
        "full.",
        on_request=True,
    )
    rates: ArmRates | None = key(
        None,
        compounds.rates,
        "rates",
        "The true rates at which power is computed. Optional with design priors, or a rule given in full.",
        on_request=True,
    )
    control_range: tuple[float, ...] | None = key(
        None,
        compounds.share_bounds,
        "list",
        "[low, high]: the type-I error is the maximum over these control rates only. Default: all rates.",
        on_request=True,
    )
    margin: float = key(
        0.0,
        scalars.margin,
        "number",
        "H1 is that treatment is better by more than this difference; negative for non-inferiority. "
        "In a design with an equivalence test, H1 is a difference within it. Default 0.",
        on_request=True,
    )
    lower_is_better: bool = key(
        False,
        scalars.switch,
        "switch",
        "The outcome is an unwanted event, so lower rates are better. Default false.",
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


class SidedHypotheses(Hypotheses):
    """The hypotheses of a significance test, which may be two-sided."""

    test: str | None = key(None, read_sides, "choice", "one-sided (default) or two-sided.", words=SIDES)

    @property
    def is_two_sided(self) -> bool:
        return self.test == "two-sided"

    @property
    def is_directional(self) -> bool:
        return not self.is_two_sided


class Targets(Section):
    about = "The error rates that the design must meet. Figures without a target are still reported."

    power: float | None = key(
        None, probability, "number", "Minimum power, averaged over the H1 design prior."
    )
    type1: float | None = key(
        None, probability, "number", "Maximum type-I error, averaged over the H0 design prior."
    )
    alpha: float | None = key(
        None,
        probability,
        "number",
        "The significance level. A test that may be two-sided is run at this level, "
        "and needs hypotheses.test. "
        "In other designs it is another name for type1.",
        on_request=True,
    )
    ce_h0: float | None = key(
        None,
        probability,
        "number",
        "Minimum probability, under H0, of ending with BF01 ≥ k_ce.",
        on_request=True,
    )
    inconclusive: float | None = key(
        None,
        probability,
        "number",
        "Maximum probability of the conclusion consider, at lrv and at tv.",
        on_request=True,
    )
    freq_power: float | None = key(None, probability, "number", "Minimum power at hypotheses.rates or p1.")
    freq_type1: float | None = key(None, probability, "number", "Maximum type-I error at any rates in H0.")

    joint_power: float | None = key(
        None,
        probability,
        "number",
        "Minimum probability of success at p1 and the acceptable toxicity rate, counting toxicity stops.",
        on_request=True,
    )
    type1_toxicity: float | None = key(
        None,
        probability,
        "number",
        "Maximum probability of success at p1 and the unacceptable toxicity rate.",
        on_request=True,
    )
    familywise: float | None = key(
        None,
        probability,
        "number",
        "Maximum family-wise error: the probability of any rejection when no treatment or cohort works.",
        on_request=True,
    )
    selection: float | None = key(
        None,
        probability,
        "number",
        "Minimum probability of selecting the one treatment that works. A one-stage size is searched for it.",
        on_request=True,
    )

    _jointly: tuple[str, ...] = PrivateAttr(default=())

    @property
    def listed(self) -> dict[str, float]:
        """The targets that the search for one rule for response must meet."""
        own = {name: value for name, value in self.bounds.items() if name in _TARGETS_OF_ONE_RULE}
        return own | self.searched_jointly

    @property
    def searched_jointly(self) -> dict[str, float]:
        """The targets of the whole trial that the search for one treatment's rule must meet too."""
        return {name: self.bounds[name] for name in self._jointly}

    def searching_jointly(self, *names: str) -> Self:
        copy = self.but()
        copy._jointly = names
        return copy

    @property
    def has_type1(self) -> bool:
        return any(name in self.bounds for name in ("type1", "freq_type1", "familywise"))

    @property
    def bounds(self) -> dict[str, float]:
        """Every target that bounds a figure. `alpha` is the level of a test, and bounds none by itself."""
        return {name: value for name, value in self if value is not None and name != "alpha"}

    @property
    def has_power(self) -> bool:
        return any(value for name, value in self if "power" in name or name == "selection")

    @property
    def at_points(self) -> dict[str, float]:
        """The targets by their `freq_` names. At fixed rates a figure has two names; the stricter counts."""
        powers = filter(None, (self.power, self.freq_power))
        errors = filter(None, (self.type1, self.freq_type1))
        targets = {
            "freq_power": max(powers, default=None),
            "freq_type1": min(errors, default=None),
            "inconclusive": self.inconclusive,
        }
        return {name: value for name, value in (targets | self.searched_jointly).items() if value}


class Search(Section):
    """The search keys. Defaults that depend on the design are filled in after validation."""

    about = "Where and how to search."

    n_min: int = key(
        0,
        whole,
        "whole",
        "Smallest total sample size to try. Default 10 for two arms, 5 for one, and 2 for precision.",
        on_request=True,
    )
    n_max: int = key(
        0,
        whole,
        "whole",
        "Maximum sample size. Default 500 for two arms, 200 for one, and the limit for precision.",
        on_request=True,
    )
    step: int = key(
        1,
        whole,
        "whole",
        "Sample sizes are multiples of this. Default 1; in two arms with interim analyses, the "
        "allocation's block size if that is at most 10.",
        on_request=True,
    )
    sustain: int = key(
        10,
        partial(whole, least=0, most=1000),
        "whole",
        "This many next sizes must also meet the targets. Default 10 with given thresholds, otherwise 0.",
        on_request=True,
    )
    interim_min: int = key(
        1,
        whole,
        "whole",
        "Earliest interim analysis, in patients. Default 20 for two arms, 10 for one.",
        on_request=True,
    )
    interim_max: int | None = key(
        None, whole, "whole", "Latest interim analysis, in patients. Optional.", on_request=True
    )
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
        "What the search minimises: an expected sample size (en_h0, the default, freq_en_h0, en_h1 or "
        "freq_en_h1), or the maximum sample size (n_max).",
        on_request=True,
        optimal="en_h0",
        minimax="n_max",
    )
    power_cushion: float = key(
        0.0,
        scalars.share,
        "number",
        "Added to the power targets when a one-stage sample size is searched. Default 0.",
        on_request=True,
    )

    @property
    def shown_sizes(self) -> tuple[str, ...]:
        """The expected sample sizes behind the objective."""
        return ("en_h0", "en_h1") if self.objective == "en_mean" else (self.expected_size,)

    @property
    def expected_size(self) -> str:
        """The expected sample size that the search minimises. With n_max it breaks ties."""
        return "en_h0" if self.objective == "n_max" else self.objective


class ProtocolText(Section):
    about = "Text for the documents. It changes no figure, and each key is optional."
    is_never_guessed = True

    id: str | None = key(None, text, "text", "The protocol's number, such as ONC-21.")
    version: str | None = key(None, text, "text", "The protocol's version.")
    date: str | None = key(None, text, "text", "The date of that version, as it is to be printed.")
    endpoint: str | None = key(
        None, text, "text", "The primary endpoint, to follow the words: The primary endpoint is."
    )
    treatment: str | None = key(None, text, "text", "The experimental treatment, such as drug X.")
    control: str | None = key(None, text, "text", "The treatment of a control arm, such as docetaxel.")
    toxicity: str | None = key(
        None, text, "text", "What counts as a toxicity, to follow the words: A toxicity is."
    )
    grounds: str | None = key(
        None,
        text,
        "text",
        "What settles a close call between treatments, to follow the words: The choice is made on.",
        on_request=True,
    )
