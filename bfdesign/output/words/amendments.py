"""The story of an amendment, which the protocol, the amendment, the committee and the results all tell."""

from collections.abc import Iterator, Sequence

from ...adaptation.amendments_made import AmendmentMade, Version
from ...common.wording import counted, listed, sentence_case
from ...designs.registry import terms_of
from ...exact.mass import Rates
from ...exact.ties import at_most
from ...result import LookResult
from ...spec.models import Spec
from ...trial.stages import Stage
from . import names, pairs, phrases
from .conditions import condition_at, responded
from .hypotheses import at_its_highest, planned_rates, type1_error
from .numbers import StatedFigures, chance, rate


def conditional_on(spec: Spec) -> str:
    """A clause such as "given 6 responders among the first 21 patients"."""
    assert spec.known_outcomes
    responders, patients = spec.known_outcomes
    return (
        f"given {counted(responders, terms_of(spec).counted[:-1])} among the first "
        f"{counted(patients, 'patient')}"
    )


def _to_be(subjects: int, is_past: bool) -> str:
    if is_past:
        return "was" if subjects == 1 else "were"
    return "is" if subjects == 1 else "are"


def _patients(spec: Spec, stages: Sequence[Stage]) -> str:
    if spec.groups > 1:
        return f"{phrases.schedule([each.size.treatment for each in stages])} patients on each treatment"
    return f"{phrases.schedule([each.size.total for each in stages])} patients"


def _when(made: AmendmentMade) -> str:
    revision, spec = made.revision, made.after.spec
    when = f"After {counted(revision.at, 'patient')}"
    if spec.groups > 1 and spec.two_arms:
        return f"{when} in each comparison with {names.control(spec)}"
    if spec.groups > 1:
        return f"{when} on each treatment"
    if revision.responders is None:
        return when
    return f"{when}, {revision.responders or 'none'} of whom had {responded(spec)}"


def in_brief(made: AmendmentMade, is_past: bool = True) -> str:
    spec, verb = made.after.spec, "was" if is_past else "is"
    old, new = made.before.final.size, made.after.final.size
    size = names.patients(spec, new, "evaluable patient")
    if old == new:
        return f"{_when(made)}, the trial {verb} amended, with its size kept at {size}."
    former = old.treatment if spec.groups > 1 else old.total
    change = "extended" if new.total > old.total else "reduced" if new.total < old.total else "changed"
    return f"{_when(made)}, the trial {verb} {change} from {former} to {size}."


def _why(made: AmendmentMade) -> Iterator[str]:
    revision = made.revision
    edition = [f"of {revision.date}"] if revision.date else []
    edition += [f"(protocol version {revision.version})"] if revision.version else []
    stop = "" if revision.reason.endswith((".", "!", "?")) else "."
    yield " ".join(["The amendment", *edition, f"gives this reason: “{revision.reason}”{stop}"])


def _planned_for(made: AmendmentMade, is_past: bool) -> Iterator[str]:
    old, new = made.before.spec, made.after.spec
    now = "was then" if is_past else "is now"
    if planned_rates(old) != planned_rates(new):
        former = f", where it had been planned for {planned_rates(old)}" if planned_rates(old) else ""
        yield f"The trial {now} planned for {planned_rates(new)}{former}."
    if old.design_priors != new.design_priors:
        yield f"The design prior under H1 {_to_be(1, is_past)} changed. The analysis priors stay the same."
    if new.dropout != old.dropout and new.dropout is not None:
        yield f"A dropout of {rate(new.dropout)} {now} allowed for."


def _success(after: Version, is_past: bool) -> Iterator[str]:
    spec, final = after.spec, after.final
    if final.pairs:
        condition = pairs.condition(spec, final.pairs, "efficacy")
    elif final.look and final.look.efficacy.any():
        condition = condition_at(
            spec, LookResult.of(final.look), after.success, "efficacy", f"the {final.size.total}"
        )
    else:
        return
    if condition and is_past:
        yield f"Under the amended rule, {names.conclusion(spec, 'efficacy')} if {condition}."
    elif condition:
        yield f"{sentence_case(names.conclusion(spec, 'efficacy', 'is now'))} if {condition}."


def _interims(made: AmendmentMade, is_past: bool) -> Iterator[str]:
    spec = made.after.spec
    if moved := made.moved:
        planned, held = moved.planned[:-1], moved.actual[:-1]
        was = f"had been planned after {names.sizes(spec, planned)}" if planned else "had not been planned"
        came = f"were set after {names.sizes(spec, held)} instead" if held else "were not held"
        yield f"Interim analyses {was}, and {came}. The boundaries had been adapted to that."
    if kept := made.after.interims:
        verb = "kept" if is_past else "keeps" if len(kept) == 1 else "keep"
        own = "its" if len(kept) == 1 else "their"
        yield (
            f"{sentence_case(names.interim_analyses(len(kept)))} after {_patients(spec, kept)} {verb} {own} "
            "boundaries."
        )
    if dropped := made.before.interims[len(kept) :]:
        start = sentence_case(names.interim_analyses(len(dropped)))
        yield f"{start} planned after {_patients(spec, dropped)} {_to_be(len(dropped), is_past)} dropped."


def _toxicity(made: AmendmentMade, is_past: bool) -> Iterator[str]:
    before, after = (StatedFigures(each.spec, each.figures) for each in (made.before, made.after))
    if not after.has("false_stop"):
        return
    had = {stage.size for stage in made.before.stages if stage.toxicity}
    added = [stage for stage in made.after.stages if stage.toxicity and stage.size not in had]
    if added:
        looks = "assessments" if len(added) > 1 else "an assessment"
        verb = _to_be(len(added), is_past)
        yield (
            f"The earlier boundaries for toxicity stay, and {looks} {verb} added after "
            f"{_patients(made.after.spec, added)}."
        )
    acceptable = rate(made.after.spec.toxicity.rates["acceptable"])
    yield (
        f"Over the whole trial, the probability that the boundary for toxicity is reached at the acceptable "
        f"rate of {acceptable} is {after['false_stop']}, where it had been {before['false_stop']}."
    )
    limit = made.after.spec.toxicity.false_stop or made.before.spec.toxicity.false_stop
    if limit and not at_most(after.values["false_stop"], limit):
        yield f"That is above the limit of {rate(limit)} for which the boundary was designed."


def _powers(after: Version) -> str:
    """A clause, which is empty if the trial has no power."""
    spec, said = after.spec, StatedFigures(after.spec, after.figures)
    clauses = []
    if said.has("freq_power"):
        where = f" at {planned_rates(spec)}" if planned_rates(spec) else ""
        clauses.append(f"the power{where} is {said['freq_power']}")
    if spec.design_priors:
        clauses.append(f"the power averaged over the design prior is {said['power']}")
    return listed(clauses) if clauses else ""


def _with_known_outcomes(made: AmendmentMade, error: float) -> Iterator[str]:
    spec, after = made.after.spec, made.after
    yield (
        "Those who decided this knew the outcomes of these patients. None of them was pending, and no later "
        "patient's outcome was known."
    )
    has_stops_ahead = any(stage.size.total > made.revision.at for stage in made.before.interims)
    ignoring = " and the stops for futility are ignored" if has_stops_ahead and not spec.binding else ""
    yield (
        f"{names.if_true(spec, Rates(spec.hypotheses.edge))}{ignoring}, the trial as it stood would have "
        "gone on "
        f"to a false success from this point with a probability of {chance(error)}, and the amended one does "
        f"so with {chance(after.figures['freq_type1'])}."
    )
    yield (
        f"The overall {type1_error(spec)} therefore stays within the "
        f"{chance(made.before.figures['freq_type1'])} that the trial had."
    )
    if spec.design_priors:
        yield "The type-I error that is averaged over the design prior is not held in this way."
    if powers := _powers(after):
        yield f"Given those outcomes, {powers}."


def _without_outcomes(made: AmendmentMade) -> Iterator[str]:
    spec = made.after.spec
    before, after = (StatedFigures(each.spec, each.figures) for each in (made.before, made.after))
    if made.after.final.response and not spec.only_monitors:
        start = "For each treatment, the" if spec.groups > 1 else "The"
        yield (
            f"{start} {type1_error(spec)}{at_its_highest(spec)} is {after['freq_type1']}, where it had been "
            f"{before['freq_type1']}."
        )
        if after.has("familywise"):
            yield f"The family-wise error is {after['familywise']}, where it had been {before['familywise']}."
        if powers := _powers(made.after):
            yield f"{sentence_case(powers)}."
    yield (
        "The error rates hold only if the outcomes played no part in this change, beyond the fact that the "
        "trial had not stopped."
    )


def story(made: AmendmentMade, is_past: bool) -> list[str]:
    """A paragraph on what changed and why, and one on what that means for the error rates."""
    change = [
        in_brief(made, is_past),
        *_why(made),
        *_planned_for(made, is_past),
        *_success(made.after, is_past),
        *_interims(made, is_past),
        *_toxicity(made, is_past),
    ]
    error = made.conditional_error
    errors = _without_outcomes(made) if error is None else _with_known_outcomes(made, error)
    return [" ".join(change), " ".join(errors)]
