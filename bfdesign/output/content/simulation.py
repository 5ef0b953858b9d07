"""What `simulate` prints."""

from collections.abc import Iterator

from ...common.blocks import Block, Paragraph, Table
from ...common.figures import FIGURES
from ...common.wording import counted, listed
from ...options import registry as options
from ...result.model import Result, simulated_trials
from ...simulation.trials import Simulation
from . import characteristics


def simulation(result: Result, found: Simulation) -> Iterator[Block]:
    figures = found.figures
    off = [name for name, each in figures.items() if not each.agrees]
    kind = "earlier simulated" if simulated_trials(result) else "exact"
    verdict = f"DISAGREES with the {kind} {listed(off)}" if off else f"agrees with every {kind} figure"
    yield Paragraph(
        f"The simulation {verdict}. It ran {counted(found.trials, 'trial')} per scenario with seed "
        f"{found.seed}, and decided each look from {found.decided_by}."
    )
    for caption, labels in _groups(result):
        rows = []
        for name in filter(figures.__contains__, labels):
            each, is_amount = figures[name], name.endswith((".en", ".months", ".enrolled"))
            places = 3 if is_amount or (name in FIGURES and FIGURES[name].places) else 5
            values = (f"{value:.{places}f}" for value in (each.exact, each.estimate, each.standard_error))
            rows.append([labels[name], *values, "agrees" if each.agrees else "DIFFERS"])
        if rows:
            yield Table(
                caption, ["", kind.split()[0].capitalize(), "Simulated", "MC error", ""], rows, left=(0, 4)
            )


def _groups(result: Result) -> Iterator[tuple[str, dict[str, str]]]:
    """The labels of the figures, under the caption that says how they are taken."""
    spec, labels = result.spec, characteristics.labels(result)
    yield "Averaged over the design priors:", labels
    yield characteristics.fixed_rates(result), {f"freq_{name}": label for name, label in labels.items()}
    for option in options.words(spec):
        yield from option.simulated(result)
