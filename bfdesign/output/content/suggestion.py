"""What `suggest` prints: the question, the designs side by side, and which to take when."""

from collections.abc import Iterator, Sequence

from ...common.blocks import Block, Heading, Paragraph, Table
from ...common.wording import counted, number, percent, probability
from ...result import figures_of
from ...search.question import Question
from ...tasks.suggestion import Row, Suggestion


def in_words(question: Question) -> str:
    arms = "treatment against control" if question.two_arms else "one arm"
    if question.treatments > 1:
        arms = f"{question.treatments} treatments{' against one control' * question.two_arms}"
    margin = f" with a margin of {percent(question.margin)} points" if question.margin else ""
    level = (
        f"{'two' if question.two_sided else 'one'}-sided{', family-wise' * (question.treatments > 1)} alpha"
    )
    return (
        f"{arms.capitalize()}: {number(question.hoped)} against {number(question.baseline)}{margin}, "
        f"{level} {number(question.alpha)}, power {number(question.power)}"
    )


def _table(found: Suggestion) -> Table:
    error = "familywise" if found.question.treatments > 1 else "freq_type1"
    times = [name for name in ("months", "enrolled") if name in found.rows[0].costs]
    rows = []
    for row in found.rows:
        costs, figures = row.costs, figures_of(row.result)
        sizes = [
            f"{costs['n_max']:.0f}",
            f"{costs['en_h0']:.1f}",
            f"{costs['en_h1']:.1f}",
            f"{costs['looks']:.0f}",
        ]
        errors = (probability(figures[name]) for name in (error, "freq_power"))
        rows.append([row.name, *sizes, *errors, *(f"{costs[name]:.1f}" for name in times)])
    header = ["Design", "Max", "E[N] H0", "E[N] H1", "Looks", "Type-I", "Power", *map(str.capitalize, times)]
    return Table("", header, rows)


def _key(found: Suggestion) -> Iterator[str]:
    question = found.question
    if question.treatments > 1:
        yield (
            "Sizes are for the whole trial: at most, and expected if no treatment works (H0) or all do (H1)."
        )
        yield "Type-I is the maximum family-wise error, and Power is each treatment's."
    else:
        yield (
            "Max is the maximum sample size, and E[N] the expected one. Type-I is the exact maximum over H0."
        )
    if any(row.costs["looks"] > 1 for row in found.rows):
        yield "It assumes that futility stops are followed."
    if "enrolled" in found.rows[0].costs:
        yield "Months and Enrolled are expected under H0, with no pause in enrolment."
    elif question.accrual:
        yield "Months is the time to the final analysis, with no pause in enrolment."


def _least(rows: Sequence[Row], *names: str) -> Row:
    return min(rows, key=lambda row: [round(row.costs[name], 6) for name in names])


def _advice(found: Suggestion) -> Iterator[str]:
    """At most three sentences: for no interim analysis, for one, and for as many as it takes."""
    rows = found.rows
    size = "enrolled" if "enrolled" in rows[0].costs else "en_h0"
    saving = "enrols" if size == "enrolled" else "expects"
    if single := [row for row in rows if row.costs["looks"] == 1]:
        best = _least(single, "n_max")
        yield (
            f"If outcomes come too late for an interim analysis, take {best.name}: "
            f"{best.costs['n_max']:.0f} patients."
        )
    if double := [row for row in rows if row.costs["looks"] == 2]:
        best, smallest = _least(double, size, "n_max"), _least(double, "n_max", size)
        other = f", or {smallest.name} to keep the maximum at {smallest.costs['n_max']:.0f}"
        yield (
            f"With one interim analysis, take {best.name}, which {saving} {best.costs[size]:.1f} patients "
            f"if the treatment does not work{other if smallest.costs['n_max'] < best.costs['n_max'] else ''}."
        )
    if (best := _least(rows, size, "looks")).costs["looks"] > 2:
        looks = counted(int(best.costs["looks"]), "look")
        yield f"If a board can act on {looks}, {best.name} {saving} the fewest then: {best.costs[size]:.1f}."
    elif (best := _least(rows, "en_h1", "looks")).costs["looks"] > 2:
        yield (
            f"If you expect it to work, {best.name} can stop early for efficacy, "
            f"and expects {best.costs['en_h1']:.1f}."
        )


def suggestion(found: Suggestion) -> Iterator[Block]:
    yield Heading(in_words(found.question), 1)
    if found.rows:
        yield _table(found)
        yield Paragraph(" ".join(_advice(found)))
        yield Paragraph(" ".join(_key(found)))
    else:
        remedy = "Raise --n-max" if found.question.n_max else "Aim at a larger difference"
        yield Paragraph(f"No design was found that meets the targets. {remedy}, or relax --alpha or --power.")
    if found.notes:
        yield Paragraph("\n".join(found.notes))
