"""From the flags of `suggest`, as people write them, or from a spec, to a question; and back to flags."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ..common.wording import flag_name, number
from ..errors import InputError
from ..search.question import Question
from ..spec import limits
from ..spec.models import Spec
from ..spec.reading.document import parse_value
from ..spec.values import compounds, scalars
from ..spec.values.compounds import Allocation

T = TypeVar("T")
_RATES = {False: ("p0", "p1"), True: ("rate_control", "rate_treatment")}
_EXAMPLE = "--p0 0.2 --p1 0.4 for one arm, or --rate-control 0.3 --rate-treatment 0.55 for two"


def _has_two_arms(values: Mapping[str, object]) -> bool:
    given = [
        two_arms for two_arms, names in _RATES.items() if any(values[name] is not None for name in names)
    ]
    if len(given) != 1:
        raise InputError(f"Give the rates of one kind of trial: {_EXAMPLE}.")
    baseline, hoped = _RATES[given[0]]
    for name in (baseline, "alpha", "power"):
        if values[name] is None:
            raise InputError(f"{flag_name(name)}: is missing. Give two rates, --alpha and --power.")
    if values[hoped] is None and values["n_max"] is None:
        raise InputError(
            f"{flag_name(hoped)}: is missing. Give the rate that you hope for, "
            "or --n-max to see what so many patients can detect."
        )
    return given[0]


def _check(question: Question, sides_are_given: bool) -> None:
    hoped = flag_name(_RATES[question.two_arms][1])
    if question.two_arms and not sides_are_given:
        raise InputError(
            f"--alpha: is {number(question.alpha)} one-sided or two-sided? Add --one-sided or --two-sided."
        )
    if question.two_sided and question.margin:
        remedy = (
            f"For a two-sided {number(question.alpha)}, "
            f"write --one-sided --alpha {number(question.alpha / 2)}"
        )
        raise InputError(f"--margin: a test with a margin is one-sided. {remedy}.")
    if not limits.RATE_EDGE <= question.null_rate <= 1 - limits.RATE_EDGE:
        raise InputError(
            f"--margin: moves H0 to a rate of {number(question.null_rate)}. Keep that between 0 and 1. "
            "A margin for non-inferiority is negative."
        )
    beyond = question.better * (question.hoped - question.null_rate)
    if (abs(beyond) if question.two_sided else beyond) <= 1e-12:
        side = "different from" if question.two_sided else "below" if question.lower_is_better else "above"
        hint = (
            ", or add --lower-is-better"
            if beyond < 0 and not (question.lower_is_better or question.margin)
            else ""
        )
        if question.margin > 0:
            hint = f". For non-inferiority, write --margin {number(-question.margin)}"
        cause = f"{number(question.hoped)} is not {side} {number(question.null_rate)}, so it lies in H0"
        raise InputError(f"{hoped}: {cause}. Give the rate that you hope for{hint}.")
    if question.alpha >= 0.5 or question.power <= question.alpha:
        raise InputError(
            "--alpha must be below 0.5, and --power above --alpha. Usual are --alpha 0.05 --power 0.8."
        )
    if question.largest_size < 2 * question.block:
        raise InputError(
            "--n-max: counts the patients of the whole trial, and leaves an arm fewer than 2. Raise it."
        )


def _allocation(value: object) -> Allocation:
    """As in a spec, where the braces may be left out."""
    if isinstance(value, str) and re.search("control|treatment", value.lower()):
        value = parse_value("{" + re.sub(r"\s*[:=]\s*", ": ", value.strip("{} ")) + "}", "--allocation")
    return compounds.allocation(value)


def read_question(values: Mapping[str, object]) -> Question:
    """`values` has every flag by its name with underscores, and None for those not given."""
    two_arms = _has_two_arms(values)

    def read(name: str, reader: Callable[[object], T], default: T) -> T:
        return default if values[name] is None else scalars.flag_value(flag_name(name), reader, values[name])

    def as_in_a_spec(name: str) -> float | None:
        reader = Spec.all_keys(())[f"timeline.{name}"].key.read
        assert reader
        found = read(name, reader, None)
        return found if isinstance(found, float) else None

    if values["follow_up"] is not None and values["accrual"] is None:
        raise InputError("--follow-up: needs the patients enrolled a month. Add them, like --accrual 2.")
    if values["accrual"] is not None and values["follow_up"] is None:
        raise InputError("--accrual: needs the months to a patient's outcome. Add them, like --follow-up 4.")
    if values["allocation"] is not None and not two_arms:
        raise InputError(
            "--allocation: is that of two arms. Give --rate-control and --rate-treatment, or drop it."
        )
    baseline, hoped = _RATES[two_arms]
    question = Question(
        two_arms,
        baseline=read(baseline, scalars.null_rate, 0.0),
        hoped=read(hoped, scalars.probability, 0.0 if values["lower_is_better"] else 1.0),
        alpha=read("alpha", scalars.probability, 0.0),
        power=read("power", scalars.probability, 0.0),
        two_sided=bool(values["two_sided"]),
        margin=read("margin", scalars.margin, 0.0),
        lower_is_better=bool(values["lower_is_better"]),
        treatments=read("treatments", partial(scalars.whole, most=limits.TREATMENTS), 1),
        n_max=read("n_max", scalars.whole, None),
        accrual=as_in_a_spec("accrual"),
        follow_up=as_in_a_spec("follow_up") or 0.0,
        allocation=read("allocation", _allocation, compounds.EQUAL_ARMS),
        seeks_rate=values[hoped] is None,
    )
    _check(question, sides_are_given=values["two_sided"] is not None)
    return question


def _asks_something_else(spec: Spec) -> bool:
    """Whether it has hypotheses, patients or error rates that `suggest` cannot be told of."""
    if spec.hypotheses.is_equivalence or spec.standard or spec.targets.inconclusive:
        return True
    return bool(spec.joint_rates or spec.toxicity.is_given or spec.reference_arm or spec.fixed_sequence)


def question_of(spec: Spec) -> Question | None:
    """The question of a spec that searches its sample size, if `suggest` can be asked it."""
    hypotheses, targets = spec.hypotheses, spec.shown_targets
    if not spec.searches_size or spec.amendments or _asks_something_else(spec):
        return None
    if spec.groups > 1 and not spec.treatments:  # The cohorts of a basket.
        return None
    rates = hypotheses.rates
    hoped = rates.treatment if rates else hypotheses.p1
    alpha = spec.targets.familywise if spec.groups > 1 else targets.get("freq_type1", spec.nominal_level)
    if hoped is None or not 0 < hoped < 1 or alpha is None or "freq_power" not in targets:
        return None
    question = Question(
        spec.two_arms,
        baseline=rates.control if rates else hypotheses.p0,
        hoped=hoped,
        alpha=alpha,
        power=targets["freq_power"],
        two_sided=hypotheses.is_two_sided,
        margin=hypotheses.margin,
        lower_is_better=hypotheses.lower_is_better,
        treatments=spec.groups,
        allocation=spec.allocation,
    )
    question = replace(question, n_max=question.whole_trial(spec.size_of(spec.search.n_max)))
    try:
        read_question(flags_of(question))
    except InputError:
        return None
    return question


def flags_of(question: Question) -> dict[str, object]:
    """What `read_question` takes, in the order of a command. A flag that is not needed is None."""
    baseline, hoped = _RATES[question.two_arms]
    shares = question.allocation
    allocation = f"control={shares.control},treatment={shares.treatment}"
    return {
        **dict.fromkeys(_RATES[not question.two_arms]),
        baseline: question.baseline,
        hoped: question.hoped,
        "margin": question.margin or None,
        "lower_is_better": question.lower_is_better or None,
        "alpha": question.alpha,
        "two_sided": question.two_sided if question.two_arms or question.two_sided else None,
        "power": question.power,
        "treatments": question.treatments if question.treatments > 1 else None,
        "allocation": None if shares == compounds.EQUAL_ARMS else allocation,
        "n_max": question.n_max,
        "accrual": question.accrual,
        "follow_up": question.follow_up if question.accrual else None,
    }
