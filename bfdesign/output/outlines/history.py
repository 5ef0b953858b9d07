"""What `prior` prints."""

from collections.abc import Iterator

from ...common.blocks import Block, Code, Heading, Paragraph
from ...common.wording import counted, number
from ...tasks.history import History


def history(found: History) -> Iterator[Block]:
    patients = sum(study["patients"] for study in found.studies)
    studies = "1 study" if len(found.studies) == 1 else f"{len(found.studies)} studies"
    yield Heading(f"The meta-analytic prior from {studies} of {counted(patients, 'patient')}", 1)
    low, high = found.interval
    yield Paragraph(
        f"A new study's rate has mean {found.mean:.4g} and standard deviation {found.sd:.3g}, "
        "and lies between "
        f"{low:.3g} and {high:.3g} with probability 95%. "
        f"The half-normal prior of the heterogeneity has scale {number(found.heterogeneity)}."
    )
    parts = counted(len(found.mixture) - bool(found.robust), "Beta")
    robust = f" A flat component with weight {number(found.robust)} makes it robust." if found.robust else ""
    size = "is not defined" if found.ess is None else f"is {found.ess:.1f}"
    yield Paragraph(
        f"The fitted mixture has {parts}, at a Kullback–Leibler divergence of "
        f"{found.divergence:.2g}.{robust} The effective "
        f"sample size {size}. Paste this where a spec takes a prior, "
        "such as under priors.analysis.h1.control:"
    )
    lines = ("- {{weight: {}, a: {}, b: {}}}\n".format(*map(number, part.values())) for part in found.mixture)
    yield Code("".join(lines))
