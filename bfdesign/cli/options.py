"""The arguments and flags that commands share. Numbers are taken as text, and read as a spec's are."""

from pathlib import Path
from typing import Annotated

import typer


def flag(metavar: str, help_text: str, *names: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help_text, show_default=False)


def argument(metavar: str, help_text: str) -> object:
    return typer.Argument(metavar=metavar, help=help_text, show_default=False)


Text = str | None

SpecPath = Annotated[str, argument("SPEC", "A YAML or JSON spec, or - for standard input.")]
DesignPath = Annotated[str, argument("SPEC|RESULT", "A spec, or the result.json that calibrate wrote.")]
OptionalDesignPath = Annotated[
    Text, argument("[SPEC|RESULT]", "A spec or a result. Without one, the flags describe the design.")
]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON on standard output.")]
NoPlots = Annotated[bool, typer.Option("--no-plots", help="Draw no plots.")]
PlotFormat = Annotated[str, flag("png|svg|pdf", "The format of the plots. Default png.", "--plot-format")]
Full = Annotated[
    bool,
    typer.Option(
        "--full", help="Also print all operating characteristics, the decision tables and the search notes."
    ),
]
Out = Annotated[
    Path | None,
    flag("DIR", "The folder for the files. Default bfdesign-out/<spec file name without suffix>.", "--out"),
]
OptionalOut = Annotated[Path | None, flag("DIR", "Also write files, into this folder.", "--out")]

TemplatePath = Annotated[
    Text,
    flag(
        "FILE", "A Word file whose styles, page size, headers and footers the documents take.", "--template"
    ),
]
Column = Annotated[
    list[str] | None,
    flag(
        "ROLE=HEADING", "The column of the file to use for a role, or none. Repeat it for each.", "--column"
    ),
]
Where = Annotated[
    list[str] | None,
    flag(
        "COLUMN=VALUES",
        "Read only the rows with one of these values, like PARAMCD=CBOR. Repeat it for each column.",
        "--where",
    ),
]
SheetName = Annotated[Text, flag("NAME", "The workbook's sheet, if several have such a table.", "--sheet")]

Test = Annotated[
    Text,
    flag(
        "TEST",
        "Two arms: BF+0 (default), BF-0, BF01 or BF+-. One arm: direction (default) or point. Either: "
        "equivalence.",
        "--test",
    ),
]
P0 = Annotated[Text, flag("RATE", "The rate under H0 in a single-arm trial.", "--p0")]
Margin = Annotated[
    Text,
    flag(
        "DIFFERENCE",
        "The superiority, non-inferiority or equivalence margin. With it, the default two-arm test is BF+-.",
        "--margin",
    ),
]
LowerIsBetter = Annotated[
    bool,
    typer.Option(
        "--lower-is-better", help="The counts are unfavourable events. The default test BF+0 becomes BF-0."
    ),
]
AnalysisH0 = Annotated[
    Text, flag("PRIOR", "The analysis prior under H0, as in a spec: '[1, 1]'. Default flat.", "--analysis-h0")
]
AnalysisH1 = Annotated[
    Text,
    flag(
        "PRIOR",
        "The analysis prior under H1: '{control: [1, 3], treatment: [3, 1]}', or for one arm '[1, 1]'.",
        "--analysis-h1",
    ),
]


def plots_wanted(no_plots: bool, plot_format: str) -> str | None:
    """The format of the plots, or None if no plots are wanted."""
    from ..spec.values import scalars

    kind = scalars.plot_format(plot_format)
    return None if no_plots else kind
