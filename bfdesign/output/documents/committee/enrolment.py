"""What both forms of the committee's report say of enrolment. Nothing here depends on an outcome."""

from collections.abc import Iterator

from ....common.blocks import Paragraph
from ....common.wording import counted, number
from ....spec.models import Spec
from ....tasks.analysis.accrual import Accrual, Progression
from ....tasks.analysis.standing import Population
from ...words.numbers import rate


def _pace(planned_rate: float, actual: Progression | None) -> Iterator[str]:
    planned = f"{number(planned_rate)} {'patient' if planned_rate == 1 else 'patients'} a month"
    if not actual:
        yield (
            f"The planned rate is {planned}. The actual rate is not given, since it needs unambiguous dates "
            "of enrolment that span at least a month."
        )
        return
    decimals = 1 if actual.rate >= 1 else 2
    yield (
        f"From the first patient to the latest, enrolment took {actual.months:.1f} months, at "
        f"{actual.rate:.{decimals}f} patients a month."
    )
    pauses = ""
    if actual.paused_months:
        pauses = f", of which {actual.paused_months:.1f} are the planned wait for interim results"
    yield f"At the planned {planned}, it would have taken {actual.planned_months:.1f} months{pauses}."


def against_the_plan(spec: Spec, accrual: Accrual | None, population: Population | None) -> str:
    """Counts of outcomes do not show how many are enrolled."""
    if not (accrual and population):
        return ""
    dropout = f", which allows for a dropout of {rate(spec.dropout)}" if spec.dropout else ""
    which = "amended plan" if spec.amendments else "plan"
    plan = f"The {which} is to enrol {counted(accrual.planned, 'patient')} in all{dropout}."
    are = "is" if population.patients == 1 else "are"
    sentences = [f"So far {counted(population.patients, 'patient')} {are} enrolled.", plan]
    if spec.timeline.accrual:
        sentences += _pace(spec.timeline.accrual, accrual.progression)
    return " ".join(sentences)


def cut_off(cutoff: str | None) -> list[Paragraph]:
    return [Paragraph(f"Data cut-off: {cutoff}")] if cutoff else []
