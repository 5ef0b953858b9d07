"""What all plots share. Series differ in line style or lightness too, so they read in grey."""

import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...common.blocks import Image
from ...common.wording import shortened

WIDTH = 7.5
# From the palette of Okabe and Ito, which the colour-blind can tell apart.
BLUE, ORANGE, GREEN, PINK, SKY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#56B4E9"
BLACK, GREY = "#000000", "#666666"
FILLS = {"efficacy": BLUE, "futility": "#F2B95B", "harm": BLACK, "inconclusive": "#F2F2F2"}

_COLOURS = (BLUE, ORANGE, BLACK, GREEN, PINK, SKY, GREY)
_DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
MARKERS = "os^Dv"

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titley": 1.0,
    "axes.formatter.limits": (-4, 6),
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "text.parse_math": False,
    "text.hinting": "no_hinting",  # Hinting takes a third of the time of drawing a label.
    "svg.hashsalt": "bfdesign",
    "pdf.fonttype": 42,
}


# Without a date or a version in it, a rerun gives the same bytes.
_SAVING: dict[str, dict[str, Any]] = {
    "png": {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 3}},
    "svg": {"metadata": {"Date": None, "Creator": None}},
    "pdf": {"metadata": {"CreationDate": None, "Creator": None, "Producer": None}},
}


@contextmanager
def styled() -> Iterator[None]:
    """A user's own settings must not change a protocol's plots, nor the plots those settings."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield


@styled()
def _saved(figure: Figure, kind: str) -> bytes:
    saved = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(saved, format=kind, **_SAVING[kind])
    return saved.getvalue()


class _Figure(Figure):
    """It needs no backend, and still shows itself in a notebook."""

    def _repr_png_(self) -> bytes:
        return _saved(self, "png")


@dataclass(frozen=True)
class Plot:
    name: str
    figure: Figure
    caption: str

    def image(self, kind: str = "png") -> Image:
        return Image(f"{self.name}.{kind}", _saved(self.figure, kind), self.caption)

    def file(self, kind: str) -> dict[str, bytes]:
        return {f"{self.name}.{kind}": _saved(self.figure, kind)}


def line(index: int) -> dict[str, Any]:
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def panels(count: int, columns: int | None = None, height: float = 2.5) -> tuple[Figure, list[Axes]]:
    columns = min(columns or (3 if count == 3 else 2), count)
    rows = -(-count // columns)
    figure = _Figure(figsize=(WIDTH, rows * height + 1.1), dpi=150)
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def blank(width: float, height: float) -> tuple[Figure, Axes]:
    """A sheet with no axes, on which x and y are inches from the top left."""
    figure = _Figure(figsize=(width, height), dpi=200)
    panel = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    panel.set_axis_off()
    return figure, panel


def whole_ticks(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


@cache
def _glyphs() -> frozenset[str]:
    return frozenset(map(chr, font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()))


def can_draw(text: str) -> bool:
    return _glyphs().issuperset(text)


def drawable(labels: Sequence[str], most: int) -> list[str]:
    """Users' labels, shortened. One whose glyphs the font lacks is replaced by its number."""
    short = shortened(labels, most)
    return [label if can_draw(label) else f"No. {number}" for number, label in enumerate(short, 1)]


def _lay_out(figure: Figure, title_lines: int, legend_rows: int) -> None:
    """Fixed margins, in inches. Measuring every label in their place would double the time of a run."""
    height = figure.get_figheight()
    first = figure.axes[0]
    rows, columns = first.get_gridspec().get_geometry()  # type: ignore[union-attr]
    titled = 0.22 if first.get_title() or first.texts else 0
    slanted = any(label.get_rotation() for label in first.xaxis.get_majorticklabels()[:1])
    under = 1.3 if slanted else 0.5
    top = 0.25 + 0.18 * title_lines + titled
    bottom = under + 0.15 + 0.2 * legend_rows
    between = under + 0.15 + titled
    left, right = 0.8, 0.2
    panel_height = (height - top - bottom - (rows - 1) * between) / rows
    panel_width = (WIDTH - columns * left - right) / columns
    figure.subplots_adjust(
        left=left / WIDTH,
        bottom=bottom / height,
        right=1 - right / WIDTH,
        top=1 - top / height,
        wspace=left / panel_width,
        hspace=between / max(panel_height, 0.3),
    )


def finish(
    figure: Figure, name: str, title: str, trial: str | None, caption: str, handles: Sequence[Artist] = ()
) -> Plot:
    """Add the title and one legend under the panels. A trial's name that the font lacks is left out."""
    lines = textwrap.wrap(trial, 75, max_lines=2, placeholder=" …") if trial and can_draw(trial) else []
    figure.suptitle("\n".join([*lines, title]), fontsize=10.5, y=1 - 0.1 / figure.get_figheight())
    handles = handles or [handle for axes in figure.axes for handle in axes.get_legend_handles_labels()[0]]
    legend_rows = 0
    if labelled := {str(handle.get_label()).strip(): handle for handle in handles}:
        columns = max(1, min(len(labelled), 105 // (max(map(len, labelled)) + 9)))
        columns = len(labelled) if sum(len(label) + 10 for label in labelled) < 105 else columns
        legend_rows = -(-len(labelled) // columns)
        labels = [f" {label}" for label in labelled]  # The space keeps a label that starts with _.
        figure.legend(labelled.values(), labels, loc="lower center", ncols=columns, handlelength=2.6)
    _lay_out(figure, len(lines) + len(title.splitlines()), legend_rows)
    return Plot(name, figure, caption)
