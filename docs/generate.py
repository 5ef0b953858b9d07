"""Fills the generated parts of the manual: each stands between `<!-- name -->` and `<!-- end -->`."""

import io
import json
import os
import re
import shutil
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import yaml
from typer.main import get_command

from bfdesign.cli import app, run
from bfdesign.cli.qualify import computed
from bfdesign.common.wording import listed
from bfdesign.designs.registry import DESIGNS, family_of, model_of
from bfdesign.output.words.qualification import SOURCE_KINDS
from bfdesign.spec import limits
from bfdesign.tasks.qualification.cases import is_printed_as, reference_cases

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODELS = {design: model_of(design) for design in DESIGNS}
FAMILIES = {
    module: [design for design in DESIGNS if DESIGNS[design] == module] for module in DESIGNS.values()
}
ARMS = {
    "single-arm designs": [design for design, model in MODELS.items() if not model.two_arms],
    "two-arm designs": [design for design, model in MODELS.items() if model.two_arms],
}
PUBLISHED = yaml.safe_load((ROOT / "docs" / "published.yaml").read_text(encoding="utf-8"))
CASES = {case.name: case for case in reference_cases()}
FIRST_TRIAL = "specs/first-trial.yaml"
# Each picture of the manual, with the command that draws it and the name of that command's plot.
PICTURES = {
    "flow": ("calibrate specs/lung-simon.yaml", "flow"),
    "suggest": ("suggest --p0 0.2 --p1 0.4 --alpha 0.1 --power 0.9", "suggest"),
    "both-stops": ("calibrate specs/both-stops.yaml", "decisions"),
    "chi-square": ("calibrate specs/chi-square.yaml", "control-rates"),
    "three-doses": ("calibrate specs/three-doses.yaml", "scenarios"),
    "borrowed-controls": ("calibrate specs/three-studies.yaml", "control-rates"),
    "sensitivity": ("analyze specs/three-studies.yaml --control 8/27 --treatment 27/55", "sensitivity"),
}
# The same for the pictures of a page, with its file and the height shown.
SCREENSHOTS = {
    "report": (f"report {FIRST_TRIAL}", "report.html", 1275),
    "sweep": ("sweep specs/lung-simon.yaml --vary p1=0.35:0.5:0.05 --vary power=0.8,0.9", "sweep.html", 895),
}
# A common key may be missing from this many designs or families, which its row then names.
MAX_EXCEPTIONS = 4

# For each dotted key, its descriptions, each with the designs that it applies to.
Keys = dict[str, dict[str, list[str]]]


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def output_of(*arguments: str, spec: dict[str, Any] | None = None) -> str:
    printed = io.StringIO()
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        Path("spec.yaml").write_text(json.dumps(spec))
        with redirect_stdout(printed), redirect_stderr(io.StringIO()):
            run(arguments)
    return printed.getvalue()


def arguments_of(command: str) -> list[str]:
    return [str(ROOT / each) if each.startswith("specs/") else each for each in command.split()]


def family_name(module: str) -> str:
    designs = FAMILIES[module]
    if len(designs) <= 2:
        return listed([f"`{design}`" for design in designs])
    return f"{module.replace('_', ' ').capitalize()} designs"


def design_names(designs: Sequence[str]) -> list[str]:
    """The designs' names, with one name for any large family that is there in full."""
    names = []
    for design in designs:
        family = FAMILIES[DESIGNS[design]]
        is_whole = len(family) > 2 and set(family) <= set(designs)
        names.append(f"the {family_name(DESIGNS[design])}" if is_whole else f"`{design}`")
    return list(dict.fromkeys(names))


def as_group(designs: Sequence[str], scope: Sequence[str]) -> str | None:
    """The designs as all of the scope, or its single-arm or two-arm part, with few exceptions if any."""
    groups = {"all": scope} | {name: [each for each in scope if each in arm] for name, arm in ARMS.items()}
    phrases = []
    for name, group in groups.items():
        missing = design_names([design for design in group if design not in designs])
        if set(designs) <= set(group) and len(missing) <= MAX_EXCEPTIONS and 2 * len(designs) > len(group):
            phrases.append((len(missing), f"{name} except {listed(missing)}" if missing else name))
    return min(phrases)[1] if phrases else None


def in_words(designs: Sequence[str], scope: Sequence[str]) -> str:
    names = listed(design_names(designs))
    return names if len(designs) == 1 else min(as_group(designs, scope) or names, names, key=len)


def key_table(keys: Keys, scope: Sequence[str]) -> str:
    """One row for each key. The column of designs is left out if every key applies to the whole scope."""
    sections = [key.split(".")[0] for key in keys]
    rows = []
    for key in sorted(keys, key=lambda key: sections.index(key.split(".")[0])):
        meanings = keys[key]
        designs = [design for design in scope if any(design in users for users in meanings.values())]
        meaning = " ".join(
            f"For {in_words(users, scope)}: {text}" if len(meanings) > 1 else text
            for text, users in meanings.items()
        )
        rows.append((f"`{key}`", "all" if designs == list(scope) else in_words(designs, scope), meaning))
    if all(designs == "all" for _, designs, _ in rows):
        return table(["key", "meaning"], [(key, meaning) for key, _, meaning in rows])
    return table(["key", "designs", "meaning"], rows)


def keys_of(designs: Sequence[str]) -> Keys:
    keys: Keys = {}
    for design in designs:
        model = MODELS[design]
        for key, entry in model.all_keys(model.requested()).items():
            if not entry.section:
                keys.setdefault(key, {}).setdefault(entry.key.description, []).append(design)
    return keys


def option_sections() -> dict[str, str]:
    """The optional sections that several families take, each with its description."""
    descriptions: dict[str, str] = {}
    families = defaultdict(set)
    for design, model in MODELS.items():
        for name, entry in model.entries(model.requested()).items():
            if entry.section and (entry.section.is_never_guessed or name == "timeline"):
                descriptions.setdefault(name, entry.key.description)
                families[name].add(DESIGNS[design])
    return {name: text for name, text in descriptions.items() if len(families[name]) > 1}


def spec_keys() -> str:
    """The common keys, then each optional section, then what is left of each family's keys."""
    everyone, options = list(DESIGNS), option_sections()
    common: Keys = {}
    optional: dict[str, Keys] = {name: {} for name in options}
    for key, meanings in keys_of(everyone).items():
        text, users = max(meanings.items(), key=lambda meaning: len(meaning[1]))
        if (section := key.split(".")[0]) in options:
            optional[section][key] = meanings
        elif len({DESIGNS[design] for design in users}) > 1 and as_group(users, everyone):
            common[key] = {text: users}

    parts = ["### Common keys", key_table(common, everyone)]
    for name, keys in optional.items():
        scope = [design for design, model in MODELS.items() if name in model.entries(model.requested())]
        parts += [f"### The `{name}` section", options[name]]
        parts += [f"Designs that take it: {in_words(scope, everyone)}.", key_table(keys, scope)]
    for module, designs in FAMILIES.items():
        own: Keys = {}
        for key, meanings in keys_of(designs).items():
            left = {text: users for text, users in meanings.items() if text not in common.get(key, {})}
            if left and key.split(".")[0] not in options:
                own[key] = left
        parts.append(f"### {family_name(module)}")
        if len(designs) > 2:
            parts.append(f"These are {listed([f'`{design}`' for design in designs])}.")
        parts.append(key_table(own, designs) if own else "All of its keys are listed above.")
    return "\n\n".join(parts)


def spec_limits() -> str:
    rows = [
        (
            "A spec",
            f"{limits.SPEC_BYTES // 10**6} MB and {limits.SPEC_VALUES:,} values, with its aliases expanded",
        ),
        ("Nesting in a spec", limits.NESTING),
        ("A name", f"{limits.NAME_LENGTH} characters"),
        ("A result", f"{limits.RESULT_BYTES // 10**6} MB"),
        (
            "A file of patients or studies",
            f"{limits.DATA_BYTES // 10**6} MB, {limits.DATA_ROWS:,} rows and {limits.SHEET_CELLS:,} cells",
        ),
        ("A workbook, unpacked", f"{limits.UNPACKED_BYTES // 10**6} MB"),
        ("Patients in an arm", f"{limits.ARM_SIZE:,}"),
        ("Looks", f"{limits.LOOKS:,}, with {limits.OUTCOMES:,} outcomes among them"),
        ("A Beta's shapes", "{:g} to {:g}".format(*limits.SHAPES)),
        ("Parts of a mixture", limits.MIXTURE_PARTS),
        ("Studies for a prior", f"{limits.STUDIES}, of {limits.STUDY_SIZE:,} patients each"),
        ("A prior's mass in its hypothesis", f"at least {limits.PRIOR_MASS:g}"),
        ("`p0`", f"at least {limits.RATE_EDGE:g} from 0 and 1"),
        ("Thresholds on BF01", "{:g} to {:g}".format(*limits.THRESHOLDS)),
        ("Treatments", limits.TREATMENTS),
        ("Points of a sweep whose page shows each design", f"{limits.PAGE_POINTS:,}"),
        ("Likely paths of a shared control", f"{limits.PATHS:,}"),
        ("Those up to the last interim, times one treatment's outcomes", f"{limits.PATH_OUTCOMES:,}"),
        ("Cohorts of a basket", f"{limits.COHORTS}, of {limits.COHORT_SIZE} patients each"),
        (
            "A basket's outcomes times its cohorts, beyond which it is simulated",
            f"{limits.BASKET_OUTCOMES:,}",
        ),
        (
            "Patients with two endpoints",
            f"{limits.TWO_ENDPOINTS_GIVEN}, and {limits.TWO_ENDPOINTS_SEARCHED} where cut-offs are searched",
        ),
        ("Points of a BOP2 grid", f"{limits.GRID_POINTS:,}"),
        ("Points of a sweep", f"{limits.SWEEP_POINTS:,}"),
        ("Patients, where toxicity has an odds ratio other than 1", f"{limits.CORRELATED_PATIENTS:,}"),
        ("Simulated trials", f"{limits.TRIALS:,}"),
    ]
    return table(["what", "limit"], rows)


def command_flags() -> str:
    commands: dict[tuple[str, str], list[str]] = {}
    group: Any = get_command(app)
    for name, command in group.commands.items():
        for flag in command.params:
            if flag.opts[0].startswith("--") and not flag.hidden:
                written = ", ".join(f"`{each} {flag.metavar or ''}".strip() + "`" for each in flag.opts)
                commands.setdefault((written, flag.help), []).append(name)
    return table(
        ["flag", "commands", "meaning"],
        [(flag, ", ".join(names), text) for (flag, text), names in commands.items()],
    )


def r_arguments() -> str:
    rows = []
    packages = {name: keys for design in DESIGNS for name, keys in family_of(design).r_arguments.items()}
    for package, arguments in packages.items():
        for names, ours in arguments.items():
            key, comma, how = ours.partition(", ")
            rows.append((package, ", ".join(f"`{name}`" for name in names.split()), f"`{key}`{comma}{how}"))
    return table(["package", "argument", "key"], rows)


@dataclass(frozen=True)
class Figure:
    """A published value beside ours, which stands at this path in our JSON."""

    path: str
    published: str
    ours: float

    @property
    def agrees(self) -> bool:
        return is_printed_as(self.ours, self.published)

    @property
    def shown(self) -> str:
        """Ours, with the digits that the terminal gives it."""
        if isinstance(self.ours, int):
            return str(self.ours)
        if self.path.startswith("bf"):
            return f"{self.ours:.4g}"
        if self.path.startswith("parameters"):
            return f"{self.ours:g}"
        return f"{self.ours:.1f}" if self.ours > 1 else f"{self.ours:.4f}"


@dataclass(frozen=True)
class Example:
    """A row of papers.md, with its figures by column and all that its command printed."""

    name: str
    command: str
    figures: dict[str, Figure]
    notes: list[str]
    printed: str


def figure_at(found: Any, path: str, published: str) -> Figure:
    for part in path.split("."):
        found = found[int(part)] if isinstance(found, list) else found[part]
    return Figure(path, published, found)


def example_of(row: dict[str, Any], columns: dict[str, str]) -> Example:
    arguments = arguments_of(row["run"])
    if arguments[0] == "calibrate":  # One search gives both the text and the figures.
        with tempfile.TemporaryDirectory() as folder:
            printed = output_of(*arguments, "--no-plots", "--out", folder)
            found = json.loads(Path(folder, "result.json").read_text(encoding="utf-8"))
    else:
        printed = output_of(*arguments)
        found = json.loads(output_of(*arguments, "--json"))
    published = dict(zip(columns.values(), row.get("published", [None] * len(columns)), strict=True))
    if "case" in row:
        published |= CASES[row["case"]].published
    figures = {
        column: figure_at(found, path, published[path]) for column, path in columns.items() if published[path]
    }
    return Example(row["name"], row["run"], figures, row.get("notes", []), printed)


@cache
def examples(name: str) -> list[Example]:
    written = PUBLISHED["papers"][name]
    return [example_of(row, written["columns"]) for row in written["rows"]]


def link_to(heading: str) -> str:
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[{heading}](#{anchor})"


def side_by_side(figure: Figure | None) -> str:
    if figure is None:
        return ""
    both = f"{figure.published} / {figure.shown}"
    return f"{both} ✓" if figure.agrees else both


def paper_table(name: str) -> str:
    columns = list(PUBLISHED["papers"][name]["columns"])
    rows = []
    for example in examples(name):
        spec = re.search(r"specs/\S+", example.command)
        title = f"[{example.name}](../{spec[0]})" if spec else example.name
        cells = [side_by_side(example.figures.get(column)) for column in columns]
        verdict = ", ".join(map(link_to, example.notes)) or "**same**"
        rows.append([title, f"`bfdesign {example.command}`", *cells, verdict])
    return table(["example", "command", *columns, "verdict"], rows)


@cache
def package_figures() -> list[tuple[str, str, Figure, list[str]]]:
    """Each figure of another package, after its case and its name, and with the note on any difference."""
    rows = []
    for case in PUBLISHED["packages"]:
        if "case" in case:
            packaged = CASES[case["case"]]
            found = computed(packaged)
            for what, path in case["figures"]:
                rows.append((case["name"], what, figure_at(found, path, packaged.published[path]), []))
            continue
        example = ROOT / "specs" / f"{case.get('example')}.yaml"
        spec = (yaml.safe_load(example.read_text()) if "example" in case else {}) | case.get("spec", {})
        found = json.loads(output_of("calibrate", "spec.yaml", "--no-plots", "--json", spec=spec))
        for what, path, published, *notes in case["figures"]:
            rows.append((case["name"], what, figure_at(found, path, published), notes))
    return rows


def validation() -> str:
    rows = [
        (case, what, figure.published, f"{figure.ours:.7g}", ", ".join(map(link_to, notes)) or "**same**")
        for case, what, figure, notes in package_figures()
    ]
    return table(["case", "figure", "published", "bfdesign", "verdict"], rows)


def qualification() -> str:
    rows = [(f"`{case.design}`", case.name, SOURCE_KINDS[case.kind], case.source) for case in CASES.values()]
    return table(["design", "case", "kind", "source"], rows)


def readme_spec() -> str:
    lines = (ROOT / FIRST_TRIAL).read_text().splitlines()
    return "\n".join(["```yaml", *lines[1:], "```"])


def readme_output() -> str:
    lines = output_of("calibrate", str(ROOT / FIRST_TRIAL), "--no-plots").splitlines()
    return "\n".join(["```text", *lines[2:18], "```"])


def write_files(command: str, folder: str) -> None:
    output_of(*arguments_of(command), "--out", folder)


def draw_pictures() -> None:
    for picture, (command, plot) in PICTURES.items():
        with tempfile.TemporaryDirectory() as folder:
            write_files(command, folder)
            shutil.copyfile(Path(folder, f"{plot}.png"), ROOT / "docs" / "pictures" / f"{picture}.png")


def take_screenshots(chromium: str) -> None:
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--hide-scrollbars"]
    flags += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # As root, it does not start otherwise.
        flags.append("--no-sandbox")
    for picture, (command, page, height) in SCREENSHOTS.items():
        with tempfile.TemporaryDirectory() as folder:
            write_files(command, folder)
            shot = [f"--window-size=900,{height}", f"--screenshot={ROOT / 'docs' / 'pictures' / picture}.png"]
            subprocess.run(
                [chromium, *flags, *shot, Path(folder, page).as_uri()], check=True, capture_output=True
            )


PARTS: dict[str, Callable[[], str]] = {
    part.__name__: part
    for part in (spec_keys, spec_limits, command_flags, r_arguments, readme_spec, readme_output)
}
PARTS |= {"validation": validation, "qualification": qualification}
PARTS |= {name: partial(paper_table, name) for name in PUBLISHED["papers"]}


def current(page: Path) -> str:
    def filled(found: re.Match[str]) -> str:
        return f"<!-- {found[1]} -->\n{PARTS[found[1]]()}\n<!-- end -->"

    return re.sub(
        r"<!-- (\w+) -->\n.*?<!-- end -->", filled, page.read_text(encoding="utf-8"), flags=re.DOTALL
    )


if __name__ == "__main__":
    for each in PAGES:
        each.write_text(current(each), encoding="utf-8")
    draw_pictures()
    if browser := shutil.which("chromium"):
        take_screenshots(browser)
