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
GROUPS = {
    "Bayes factor designs": FAMILIES["bayes_factor"],
    "precision designs": FAMILIES["precision"],
    "go/no-go designs": FAMILIES["go_no_go"],
}
# Shared keys that go together, by a pattern of their names. The first that matches takes a key.
TOPICS = {
    "Several treatments": r"select|lead|prefer|fixed_sequence|targets\.selection",
    "BOP2 thresholds": r"lambda|gamma|eta|search\.grid\..*",
    "Predictive thresholds": r"theta_.",
    "The search": r"search\..*",
    "Targets": r"targets\..*",
    "The trial": r".*",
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
# Fewer flags of the same commands, or arguments of the same package, get no table of their own.
LEAST_FLAGS = 5
LEAST_ARGUMENTS = 10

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


def design_names(designs: Sequence[str]) -> list[str]:
    """The designs' names, with one name for any group that is there in full."""
    left = list(designs)
    names = []
    for name, group in GROUPS.items():
        if set(group) <= set(left):
            names.append(name)
            left = [design for design in left if design not in group]
    return [*names, *(f"`{design}`" for design in left)]


def restriction(designs: Sequence[str], scope: Sequence[str]) -> str:
    """The shortest sentence that says which designs of the scope these are, or none if they are all."""
    if set(designs) == set(scope):
        return ""

    def others(group: Sequence[str]) -> str:
        return listed(design_names([design for design in group if design not in designs]))

    sentences = [f"Only for {listed(design_names(designs))}.", f"Not for {others(scope)}."]
    for name, arm in ARMS.items():
        group = [design for design in scope if design in arm]
        if set(designs) == set(group):
            sentences.append(f"Only for {name}.")
        elif set(designs) < set(group):
            sentences.append(f"Only for {name}, except {others(group)}.")
    return min(sentences, key=len)


def key_table(keys: Keys, scope: Sequence[str], replaced: dict[str, list[str]]) -> str:
    """One row for each meaning, with all the keys that have it. A design that replaces a row is not named."""
    sections = [key.split(".")[0] for key in keys]
    names = defaultdict(list)
    for key in sorted(keys, key=lambda key: sections.index(key.split(".")[0])):
        others = [design for design in scope if design not in replaced.get(key, ())]
        for text, users in keys[key].items():
            names[f"{text} {restriction(users, others)}".strip()].append(f"`{key}`")
    return table(["key", "meaning"], [(", ".join(each), meaning) for meaning, each in names.items()])


def key_section(heading: str, description: str, keys: Keys, replaced: dict[str, list[str]]) -> str:
    """The designs that take any of these keys are named once, and a row names only its exceptions."""
    takers = {design for meanings in keys.values() for users in meanings.values() for design in users}
    scope = [design for design in DESIGNS if design in takers]
    introduction = f"{description} {restriction(scope, list(DESIGNS))}".strip()
    return "\n\n".join(filter(None, [f"### {heading}", introduction, key_table(keys, scope, replaced)]))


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
    """The keys that families share, then each optional section, then each family's own keys."""
    options = option_sections()
    shared: dict[str, Keys] = {topic: {} for topic in reversed(TOPICS)}
    optional: dict[str, Keys] = {name: {} for name in options}
    own: dict[str, Keys] = {module: {} for module in FAMILIES}
    replaced: dict[str, list[str]] = defaultdict(list)
    for key, meanings in keys_of(list(DESIGNS)).items():
        topic = next(topic for topic, pattern in TOPICS.items() if re.fullmatch(pattern, key))
        for text, users in meanings.items():
            if (section := key.split(".")[0]) in options:
                place = optional[section]
            elif len({DESIGNS[design] for design in users}) > 1:
                place = shared[topic]
            else:
                place = own[DESIGNS[users[0]]]
                replaced[key] += users
            place.setdefault(key, {})[text] = users

    parts = [key_section(topic, "", keys, replaced) for topic, keys in shared.items()]
    for name, keys in optional.items():
        parts.append(key_section(f"The `{name}` section", options[name], keys, {}))
    for module, designs in FAMILIES.items():
        names = listed([f"`{design}`" for design in designs])
        if own[module]:
            heading = f"Bayes factor designs\n\nThese are {names}." if module == "bayes_factor" else names
            parts += [f"### {heading}", key_table(own[module], designs, {})]
    return "\n\n".join(parts)


def spec_limits() -> str:
    rows = [
        (
            "A spec",
            f"{limits.SPEC_BYTES // 10**6} MB, {limits.SPEC_VALUES:,} values with its aliases expanded, "
            f"and {limits.NESTING} levels",
        ),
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
        (
            "Points of a sweep",
            f"{limits.SWEEP_POINTS:,}; its page shows each design up to {limits.PAGE_POINTS:,}",
        ),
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
    # The flags that only stand for a key of the spec are described there.
    keys = [key.partition(".") for key in keys_of(list(DESIGNS))]
    of_keys = {f"--{name.replace('_', '-')}" for section, _, name in keys if section in ("analysis", "data")}
    flags, overriding = defaultdict(list), []
    for (flag, text), names in commands.items():
        if names == ["analyze"] and flag.strip("`").split()[0] in of_keys:
            overriding.append(flag)
        else:
            flags[", ".join(names)].append((flag, text))
    scattered, tables = [], []
    for takers, rows in flags.items():
        if len(rows) >= LEAST_FLAGS:
            tables.append(table([f"flag of {takers}", "meaning"], rows))
        else:
            scattered += [(flag, takers, text) for flag, text in rows]
    further = (
        f"`analyze` also takes {listed(overriding)}. Each overrides the key of its name in the spec's "
        "[`analysis`](spec.md#the-analysis-section) or [`data`](spec.md#the-data-section) section, "
        "and separates a list's entries by commas."
    )
    return "\n\n".join([table(["flag", "commands", "meaning"], sorted(scattered)), *tables, further])


def r_arguments() -> str:
    packages = {name: keys for design in DESIGNS for name, keys in family_of(design).r_arguments.items()}
    tables, items = [], []
    for package, arguments in packages.items():
        rows = []
        for names, ours in arguments.items():
            key, comma, how = ours.partition(", ")
            rows.append((", ".join(f"`{name}`" for name in names.split()), f"`{key}`{comma}{how}"))
        if len(rows) >= LEAST_ARGUMENTS:
            tables.append(table([package, "here"], rows))
        else:
            items.append(f"- **{package}:** " + "; ".join(" → ".join(row) for row in rows) + ".")
    return "\n\n".join([*tables, "\n".join(items)])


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
    if arguments[0] == "analyze" or "--stop-at" in arguments:
        printed = output_of(*arguments)
        found = json.loads(output_of(*arguments, "--json"))
    else:  # The figures are in the result, so one run gives both them and the text.
        with tempfile.TemporaryDirectory() as folder:
            printed = output_of(*arguments, "--no-plots", "--out", folder)
            found = json.loads(Path(folder, "result.json").read_text(encoding="utf-8"))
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
    if figure.agrees and float(figure.published) == float(figure.shown):
        return figure.shown
    both = f"{figure.published} / {figure.shown}"
    return f"{both} ✓" if figure.agrees else both


def shared_start(commands: Sequence[str]) -> str:
    """The command that all of these run, with the spec if they have the same one."""
    names, specs = zip(*(command.split()[:2] for command in commands), strict=True)
    if len(set(names)) > 1:
        return ""
    has_one_spec = len(set(specs)) == 1 and specs[0].startswith("specs/")
    return f"{names[0]} {specs[0]} " if has_one_spec else f"{names[0]} "


def paper_table(name: str) -> str:
    """What every row has stands once: the command's start in the header, and a note below the table."""
    found = examples(name)
    columns = list(PUBLISHED["papers"][name]["columns"])
    start = shared_start([example.command for example in found])
    shared = [note for note in found[0].notes if all(note in example.notes for example in found)]
    has_reasons = any(example.notes != shared for example in found)
    rows = []
    for example in found:
        spec = re.search(r"specs/\S+", example.command)
        title = f"[{example.name}](../{spec[0]})" if spec else example.name
        cells = [side_by_side(example.figures.get(column)) for column in columns]
        if has_reasons:
            cells.append(", ".join(link_to(note) for note in example.notes if note not in shared))
        rows.append([title, f"`{example.command.removeprefix(start)}`", *cells])
    text = table(["example", f"`bfdesign {start}…`", *columns, *(["see"] if has_reasons else [])], rows)
    return f"{text}\n\nFor every row, see {listed([link_to(note) for note in shared])}." if shared else text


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
    """A row for each case, with the note on any difference."""
    cells = defaultdict(list)
    for case, what, figure, notes in package_figures():
        difference = f" / {figure.ours:.7g} ({', '.join(map(link_to, notes))})" if notes else ""
        cells[case].append(f"{what} {figure.published}{difference}")
    return table(["case", "figures"], [(case, "; ".join(figures)) for case, figures in cells.items()])


def qualification() -> str:
    """The cases whose figures are someone else's, and the number of the others."""
    outside = [case for case in CASES.values() if case.kind != "independent"]
    sources = defaultdict(list)
    for case in outside:
        sources[f"`{case.design}`"].append(case.source)
    rows = [(design, " • ".join(each)) for design, each in sources.items()]
    rest = (
        f"The other {len(CASES) - len(outside)} cases are independent sums, by a separate program of this "
        "project that shares no code with bfdesign."
    )
    return "\n\n".join([table(["design", "sources"], rows), rest])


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
