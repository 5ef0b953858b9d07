"""What a document calls the arms, the analyses and the conclusions."""

from collections.abc import Sequence

from ...common.blocks import Block, Document
from ...common.wording import counted, listed, sentence_case
from ...designs.registry import terms_of
from ...exact.lattice import Size
from ...exact.mass import Rates
from ...result import LookResult
from ...spec.models import Spec
from ...trial.kinds import Basket
from . import phrases
from .numbers import rate

_UNDECIDED = {"not-tested": "Not tested", "pending": "Awaits outcomes"}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")


def treatment(spec: Spec) -> str:
    """A user's name never starts a sentence, where its letter case would have to change."""
    return spec.protocol.treatment if spec.protocol.treatment and spec.groups == 1 else "the treatment"


def control(spec: Spec) -> str:
    return spec.protocol.control or "control"


def arm_headings(spec: Spec) -> tuple[str, str]:
    return spec.protocol.control or "Control", spec.protocol.treatment or "Treatment"


def group_headings(spec: Spec, noun: str) -> list[str]:
    """Groups that have only a number get their noun: Cohort 3."""
    return [f"{noun} {name}" if name.isdigit() else name for name in spec.group_names]


def quoted(name: str) -> str:
    """A group's name in a sentence. Quotation marks set off one that could be read as part of it."""
    return name if name.isalnum() and not name.islower() else f"“{name}”"


def all_quoted(names: Sequence[str]) -> list[str]:
    """If one name in a list needs quotation marks, all get them."""
    return list(names) if all(quoted(name) == name for name in names) else [f"“{name}”" for name in names]


def named_groups(names: Sequence[str], noun: str) -> str:
    return f"{noun}s {listed(all_quoted(names))}" if len(names) > 1 else f"{noun} {listed(all_quoted(names))}"


def interim_analyses(count: int) -> str:
    return "the interim analysis" if count == 1 else "the interim analyses"


def analysis_size(spec: Spec, look: LookResult) -> int:
    """With several treatments it is that of one."""
    return look.size.treatment if spec.groups > 1 else look.total


def sizes(spec: Spec, looks: Sequence[LookResult]) -> str:
    """The sizes of several analyses, in words."""
    totals = phrases.schedule([analysis_size(spec, look) for look in looks])
    return f"{totals} patients on each treatment" if spec.groups > 1 else f"{totals} patients"


def plan(spec: Spec) -> str:
    """What the actual sizes are compared with."""
    return "the amended plan" if spec.amendments else "the plan"


def who_stops(spec: Spec) -> str:
    return "the trial" if spec.groups == 1 else "the arm"


def analysis(number: int, count: int, article: str = "the ") -> str:
    """One of so many planned analyses of response."""
    if number == count:
        return f"{article}final analysis"
    if count == 2:
        return f"{article}interim analysis"
    if number > len(_ORDINALS):
        return f"interim analysis {number}"
    return f"{article}{_ORDINALS[number - 1]} interim analysis"


def patients(spec: Spec, size: Size, noun: str = "patient") -> str:
    """The patients of one analysis. With several treatments, a total would be that of no real group."""
    if spec.groups > 1 and size.control and size.control != size.treatment:
        return f"{counted(size.treatment, noun)} on each treatment and {size.control} on {control(spec)}"
    if spec.groups > 1:
        return (
            f"{counted(size.treatment, noun)} {'on each treatment' if spec.reference_arm else 'in each arm'}"
        )
    if not size.control:
        return counted(size.total, noun)
    return f"{counted(size.total, noun)} ({by_arm(spec, size)})"


def by_arm(spec: Spec, size: Size) -> str:
    if size.control == size.treatment:
        return f"{size.control} in each arm"
    return f"{size.treatment} on {treatment(spec)} and {size.control} on {control(spec)}"


def null_rate(trial: Basket) -> str:
    """That of any one cohort."""
    first, *others = {each.p0 for each in trial.cohorts}
    return "its null rate" if others else rate(first)


def if_true(spec: Spec, rates: Rates) -> str:
    """A clause that starts a sentence, such as "If the true rate is 20%"."""
    if not spec.two_arms:
        return f"If the true rate is {rate(rates.treatment)}"
    if rates.control == rates.treatment:
        return f"If the true rate is {rate(rates.control)} in both arms"
    treated = f"{rate(rates.treatment)} with {treatment(spec)}"
    return f"If the true rates are {treated} and {rate(rates.control)} with {control(spec)}"


def patient(spec: Spec) -> str:
    """The noun for a sample size, which leaves out any dropouts."""
    return "evaluable patient" if spec.dropout else "patient"


def _if_successful(spec: Spec) -> str:
    hypotheses = spec.hypotheses
    against = f" to {control(spec)}" if spec.two_arms else ""
    if hypotheses.is_equivalence:
        return f"equivalent{against or ' to the reference'}"
    if hypotheses.margin < 0:
        return f"non-inferior{against}"
    return f"superior{against}" if spec.two_arms else "promising"


def if_harmful(spec: Spec) -> str:
    return f"worse than {control(spec) if spec.two_arms else 'the reference'}"


def conclusion(spec: Spec, decision: str, verb: str = "is") -> str:
    """A clause on how the final analysis ends, such as "drug X is declared promising"."""
    terms = terms_of(spec)
    if decision == "toxicity":
        return f"{treatment(spec)} {verb} declared too toxic"
    if terms.are_own:
        return f"the decision {verb} “{terms.of(decision)}”"
    if decision == "inconclusive":
        return f"the result {verb} inconclusive"
    if decision == "futility" and spec.design_priors:
        return f"the result {verb} evidence for H0"
    if decision == "harm":
        return f"{treatment(spec)} {verb} declared {if_harmful(spec)}"
    if decision == "futility":
        verb = "would not be" if verb == "would be" else f"{verb} not"
    return f"{treatment(spec)} {verb} declared {_if_successful(spec)}"


def stops_for(spec: Spec, decision: str) -> str:
    """The reason for an early stop, to follow the word "stops"."""
    terms = terms_of(spec)
    if terms.are_own and decision != "toxicity":
        return f"with “{terms.of(decision)}”"
    return f"for {terms.of(decision)}"


def outcome(spec: Spec, decision: str, final: bool) -> str:
    """A decision in a few words, for a box or a table."""
    terms = terms_of(spec)
    if decision not in ("efficacy", "futility", "harm", "inconclusive", "toxicity"):
        return _UNDECIDED.get(decision) or sentence_case(decision)
    if decision == "toxicity":
        return "Too toxic" if final else "Stop for toxicity"
    if terms.are_own:
        return terms.heading(decision) if final else f"Stop: {terms.of(decision)}"
    if not final:
        return f"Stop for {terms.of(decision)}"
    if decision == "futility" and not spec.design_priors:
        if spec.hypotheses.is_two_sided:
            return "No difference shown"
        hoped = _if_successful(spec)
        return "Not promising" if hoped == "promising" else f"Not shown to be {hoped}"
    declared = {"efficacy": _if_successful(spec), "harm": if_harmful(spec)}
    return sentence_case(declared.get(decision) or terms.of(decision, final))


def toxicity_defined(spec: Spec) -> list[str]:
    """A sentence, if the spec says what counts as a toxicity."""
    return [f"A toxicity is {spec.protocol.toxicity.rstrip('.')}."] if spec.protocol.toxicity else []


def _edition(spec: Spec) -> str:
    """An amendment's version and date replace the protocol's together, since a mixed pair names no paper."""
    version, date = spec.protocol.version, spec.protocol.date
    note = ""
    if spec.amendments:
        last = spec.amendments[-1]
        if last.version or last.date:
            version, date = last.version, last.date
        elif spec.protocol.id or version or date:
            note = "as amended"
    parts = [spec.protocol.id, version and f"version {version}", date and f"dated {date}", note]
    return f"Protocol {', '.join(filter(None, parts))}" if any(parts) else ""


def document(
    spec: Spec, subject: str, blocks: Sequence[Block], marking: str = "", quoted: Sequence[str] = ()
) -> Document:
    """With the trial's name in its title, and the protocol's number, version and date."""
    title = f"{spec.name}: {subject}" if spec.name else sentence_case(subject)
    theirs = [*filter(None, dict(spec.protocol).values()), *spec.group_names, *quoted]
    for each in spec.amendments or ():
        theirs += filter(None, (each.reason, each.version, each.date))
    return Document(title, blocks, _edition(spec), marking, theirs)
