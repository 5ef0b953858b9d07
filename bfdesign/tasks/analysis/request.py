"""What `analyze` is asked, as people write it, and the outcomes of each group that this gives."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Self

from ...common.wording import listed, printable
from ...errors import InputError
from ...exact.intervals import METHOD_NAMES, Confidence
from ...exact.lattice import Size
from ...spec import limits
from ...spec.analysis import read_strata
from ...spec.models import Spec
from ...spec.values import scalars
from ...trial.endpoints import joint_rates
from ...trial.kinds import Trial, response_sizes
from .course import Course, Tally
from .observed import Observed

# The arguments that say how to read a patient list.
READING = (
    *("columns", "where", "sheet", "responses", "non_responses", "not_evaluable_values", "pending_values"),
    *("not_evaluable", "na", "control_arm", "dates"),
)
MOST_IN_A_COHORT = 2 * limits.COHORT_SIZE
_NO_PATIENTS = re.compile(r"\s*0\s*/\s*0\s*")


class Placement(NamedTuple):
    """Which analysis the user says that the data are: interim or final, and the sizes of those before."""

    role: str | None
    earlier: object


AS_THE_FINAL = Placement("final", None)


@dataclass(frozen=True)
class Request:
    """Counts are text like 38/60, one per group. `look` and `earlier` make the `placement`."""

    control: Sequence[str] = ()
    treatment: Sequence[str] = ()
    responders: Sequence[str] = ()
    toxicities: Sequence[str] = ()
    look: str | None = None
    earlier: object = None
    level: object = None
    interval: str | None = None
    # The columns by which a comparison of two arms is stratified.
    strata: Sequence[str] = ()
    # The data's cut-off, as typed.
    cutoff: str | None = None
    # Unless it has, a single arm with no design is only summarised, and not tested against a rate.
    has_null: bool = True
    # Whether to print the tables of the sensitivity analysis too.
    full: bool = False
    # Whether the trial has ended at a stop, so that its document is the results and not the committee's.
    has_ended: bool = False

    @property
    def placement(self) -> Placement | None:
        if self.look:
            read = partial(scalars.choice, options=("interim", "final"))
            return Placement(scalars.flag_value("--look", read, self.look), self.earlier)
        return None if self.earlier is None else Placement(None, self.earlier)

    def confidence(self, usual: Confidence) -> Confidence:
        level, method = usual
        if self.level is not None:
            level = scalars.flag_value("--level", scalars.probability, self.level)
        if self.interval is not None:
            read = partial(scalars.choice, options=METHOD_NAMES)
            method = scalars.flag_value("--interval", read, self.interval)
        return Confidence(level, method)


def strata_of(written: str | Sequence[str] | None) -> tuple[str, ...]:
    if written is None:
        return ()
    names = written if isinstance(written, str) else list(written)
    return scalars.flag_value("--strata", read_strata, names)


def cutoff_of(written: object) -> str | None:
    return None if written is None else scalars.flag_value("--cutoff", scalars.text, str(written))


@dataclass(frozen=True)
class Outcomes:
    """One group's data, from counts or from a list. Only a list has the `course` of its patients."""

    responders: Observed | None = None
    toxicities: Tally | None = None
    # With two efficacy endpoints, these take the place of `responders`.
    endpoints: Sequence[Tally] = ()
    course: Course | None = None

    @classmethod
    def of(cls, course: Course, two_arms: bool) -> Self:
        """Responders are known once each arm of the design has a known outcome."""
        control, treatment = course.control.whole, course.treatment.whole
        toxicities = course.known_toxicities
        if course.second:
            return cls(None, toxicities, (treatment, course.second.whole), course)
        if not treatment.known or (two_arms and not control.known):
            return cls(None, toxicities, (), course)
        responders = Observed(Size(control.known, treatment.known), (control.count, treatment.count))
        return cls(responders, toxicities, (), course)

    @property
    def response_size(self) -> Size | None:
        if self.endpoints:
            return Size(0, self.endpoints[0].patients)
        return self.responders.size if self.responders else None

    @property
    def size(self) -> Size | None:
        """That of the data on response, or else of those on toxicity."""
        return self.response_size or (Size(0, self.toxicities.patients) if self.toxicities else None)


def _tally(flag: str, text: str) -> Tally:
    count, patients = scalars.flag_value(flag, scalars.counts_of, text)
    return Tally(patients, count)


def _once(flag: str, texts: Sequence[str]) -> Tally | None:
    """The value of a flag that is given once per group, in a trial with one group."""
    if len(texts) > 1:
        raise InputError(
            f"{flag}: is given {len(texts)} times. Give it once, or give a spec with that many treatments."
        )
    return _tally(flag, texts[0]) if texts else None


def _toxicities(trial: Trial | None, request: Request) -> Tally | None:
    toxicities = _once("--toxicities", request.toxicities)
    if toxicities and not (trial and trial.toxicity):
        raise InputError("--toxicities: there is no rule to judge them. Give a spec with a toxicity section.")
    return toxicities


def _of_one_arm(spec: Spec, trial: Trial | None, request: Request) -> Outcomes:
    """The responders may be left out where toxicities are given."""
    control = _once("--control", request.control)
    treatment = _once("--treatment", request.treatment)
    responders = _once("--responders", request.responders)
    toxicities = _toxicities(trial, request)
    if responders and not (control or treatment):
        data = Observed(Size(0, responders.patients), (0, responders.count))
    elif control and treatment and not responders:
        data = Observed(Size(control.patients, treatment.patients), (control.count, treatment.count))
    elif toxicities and not (control or treatment):
        return Outcomes(None, toxicities)
    else:
        raise InputError(
            "Give the data as --control 38/60 --treatment 48/59, or for a single arm --responders 4/17."
        )
    if trial and not response_sizes(trial):
        raise InputError(f"The data do not fit a {spec.design} design. Give them like --toxicities 4/12.")
    if spec.two_arms != bool(control):
        form = "--control 38/60 --treatment 48/59" if spec.two_arms else "--responders 4/17"
        raise InputError(f"The data do not fit a {spec.design} design. Give them like {form}.")
    return Outcomes(data, toxicities)


def _of_two_endpoints(spec: Spec, trial: Trial | None, request: Request) -> Outcomes:
    toxicities = _toxicities(trial, request)
    if toxicities and not (request.responders or request.control or request.treatment):
        return Outcomes(None, toxicities)
    if len(request.responders) != 2 or request.control or request.treatment:
        names = listed(spec.endpoint_names)
        raise InputError(printable(f"--responders: give it once for each endpoint, in order: {names}."))
    first, second = (_tally("--responders", text) for text in request.responders)
    if first.patients != second.patients:
        raise InputError(
            f"--responders: the two counts are of {first.patients} and of {second.patients} patients. Count "
            "the same patients, or give a list with its pending outcomes."
        )
    if not joint_rates(spec).odds_ratio and first.count > second.count:
        raise InputError(
            f"--responders: the endpoints are nested, so {first.count} with the first cannot exceed "
            f"{second.count} with the second. Give them in the spec's order."
        )
    return Outcomes(None, toxicities, (first, second))


def _of_a_cohort(text: str) -> Outcomes:
    if _NO_PATIENTS.fullmatch(text):
        return Outcomes()
    count, patients = scalars.flag_value(
        "--responders", partial(scalars.counts_of, most=MOST_IN_A_COHORT), text
    )
    return Outcomes(Observed(Size(0, patients), (0, count)))


def _per_group(spec: Spec, request: Request) -> list[Request]:
    """A request for each group, from flags that are given once per group."""
    given = {
        "treatment": request.treatment,
        "responders": request.responders,
        "toxicities": request.toxicities,
    }
    flag = "treatment" if spec.two_arms else "responders"
    for name, texts in given.items():
        if len(texts) != spec.groups and (texts or (name == flag and not request.toxicities)):
            raise InputError(
                f"--{name}: give it once for each of the {spec.groups} groups, in order: "
                f"{listed(spec.group_names)}."
            )
    if len(request.control) not in (0, 1, spec.groups):
        raise InputError(
            "--control: give it once, or once for each treatment as it stood at that treatment's last look."
        )
    return [
        Request(
            control=request.control[group : group + 1] if len(request.control) > 1 else request.control,
            treatment=request.treatment[group : group + 1],
            responders=request.responders[group : group + 1],
            toxicities=request.toxicities[group : group + 1],
        )
        for group in range(spec.groups)
    ]


def _reference_set_aside(spec: Spec, request: Request) -> tuple[Request, list[Tally]]:
    """The request as that of a single arm, and the reference arm's outcomes for each endpoint."""
    if not spec.reference_arm:
        return request, []
    if request.treatment and request.responders:
        raise InputError("--responders: is the same as --treatment here. Give one of the two.")
    if len(request.control) not in (0, 2 if spec.joint_rates else 1):
        times = "once for each endpoint, in order" if spec.joint_rates else "once"
        raise InputError(f"--control: give it {times}, with all the control patients so far.")
    own = replace(request, control=(), treatment=(), responders=request.treatment or request.responders)
    return own, [_tally("--control", text) for text in request.control]


def from_counts(spec: Spec, trial: Trial | None, request: Request) -> tuple[list[Outcomes], list[Tally]]:
    """The outcomes of each group, and those of any reference arm."""
    request, reference = _reference_set_aside(spec, request)
    if spec.joint_rates:
        return [_of_two_endpoints(spec, trial, request)], reference
    if spec.cohort_looks:
        given = {"control": request.control, "treatment": request.treatment, "toxicities": request.toxicities}
        if other := next((name for name, texts in given.items() if texts), None):
            raise InputError(f"--{other}: a basket does not use it. Give --responders once for each cohort.")
        return [_of_a_cohort(each.responders[0]) for each in _per_group(spec, request)], reference
    requests = _per_group(spec, request) if spec.groups > 1 else [request]
    return [_of_one_arm(spec, trial, each) for each in requests], reference
