"""Fills the generated parts of the manual: each stands between `<!-- name -->` and `<!-- end -->`."""

import io
import json
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import yaml
from typer.main import get_command

from bfdesign.cli import app, run
from bfdesign.designs.registry import DESIGNS, family_of, model_of
from bfdesign.spec import limits

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODELS = {design: model_of(design) for design in DESIGNS}
BAYES_FACTOR = [design for design, module in DESIGNS.items() if module == "bayes_factor"]
GROUPS = {
    "all": list(DESIGNS),
    "single-arm": [design for design, model in MODELS.items() if not model.two_arms],
    "two-arm": [design for design, model in MODELS.items() if model.two_arms],
    "Bayes factor": BAYES_FACTOR,
    **{
        kind: [each for each in BAYES_FACTOR if each.endswith(kind)]
        for kind in ("one-stage", "two-stage", "sequential")
    },
    **{design: [design] for design in DESIGNS},
}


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


def spec_keys() -> str:
    users: dict[tuple[str, str], set[str]] = {}
    for design, model in MODELS.items():
        for key, entry in model.all_keys(model.requested()).items():
            if not entry.section:
                users.setdefault((key, entry.key.description), set()).add(design)

    def groups(designs: set[str]) -> Iterator[str]:
        if 0 < len(others := [design for design in DESIGNS if design not in designs]) <= 2:
            yield f"all but {' and '.join(others)}"
            return
        named = set(designs)
        for name, group in GROUPS.items():
            if named >= set(group) and designs & set(group):
                designs = designs - set(group)
                yield name

    sections = list(dict.fromkeys(key.split(".")[0] for key, _ in users))
    ordered = sorted(users, key=lambda item: sections.index(item[0].split(".")[0]))
    rows = [(f"`{key}`", ", ".join(groups(users[key, text])), text) for key, text in ordered]
    return table(["key", "designs", "meaning"], rows)


def spec_limits() -> str:
    rows = [
        (
            "A spec",
            f"{limits.SPEC_BYTES // 10**6} MB and {limits.SPEC_VALUES:,} values, with its aliases expanded",
        ),
        ("Nesting in a spec", limits.NESTING),
        ("A name", f"{limits.NAME_LENGTH} characters"),
        ("A result", f"{limits.RESULT_BYTES // 10**6} MB"),
        ("Patients in an arm", f"{limits.ARM_SIZE:,}"),
        ("Looks", f"{limits.LOOKS:,}, with {limits.OUTCOMES:,} outcomes among them"),
        ("A Beta's shapes", "{:g} to {:g}".format(*limits.SHAPES)),
        ("Parts of a mixture", limits.MIXTURE_PARTS),
        ("Studies for a prior", f"{limits.STUDIES}, of {limits.STUDY_SIZE:,} patients each"),
        ("A prior's mass in its hypothesis", f"at least {limits.PRIOR_MASS:g}"),
        ("`p0`", f"at least {limits.RATE_EDGE:g} from 0 and 1"),
        ("Thresholds on BF01", "{:g} to {:g}".format(*limits.THRESHOLDS)),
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


def published_figures() -> Iterator[tuple[str, str, str, str, float, bool, int | None]]:
    """Source, case, figure, published value, ours, whether they agree to the last digit, and the note."""
    for source in yaml.safe_load((ROOT / "docs" / "published.yaml").read_text(encoding="utf-8")):
        for case in source["cases"]:
            example = ROOT / "specs" / f"{case.get('example')}.yaml"
            spec = (yaml.safe_load(example.read_text()) if "example" in case else {}) | case.get("spec", {})
            command = case.get("run", "calibrate spec.yaml --no-plots").split()
            found = json.loads(output_of(*command, "--json", spec=spec))
            for what, path, published, *note in case["figures"]:
                ours = found
                for part in path.split("."):
                    ours = ours[int(part) if part.isdigit() else part]
                units = (ours - float(published)) * 10 ** len(published.partition(".")[2])
                agrees = -0.5 <= units < 1  # The published value is ours, rounded or cut off.
                yield source["source"], case["name"], what, published, ours, agrees, note[0] if note else None


def validation() -> str:
    tables: dict[str, list[tuple[object, ...]]] = {}
    for source, case, what, published, ours, agrees, note in published_figures():
        shown = f"{ours:.{2 if ours > 5 else 4}f}" if isinstance(ours, float) else ours
        tables.setdefault(source, []).append(
            (case, what, published, shown, "same" if agrees else f"note {note}")
        )
    header = ["case", "figure", "published", "bfdesign", ""]
    return "\n\n".join(f"### {source}\n\n{table(header, rows)}" for source, rows in tables.items())


def readme_spec() -> str:
    lines = (ROOT / "specs" / "riociguat.yaml").read_text().splitlines()
    return "\n".join(["```yaml", *lines[1:], "```"])


def readme_output() -> str:
    lines = output_of("calibrate", str(ROOT / "specs" / "riociguat.yaml"), "--no-plots").splitlines()
    return "\n".join(["```text", *lines[2:14], "…", "```"])


PARTS = {
    part.__name__: part
    for part in (spec_keys, spec_limits, command_flags, r_arguments, validation, readme_spec, readme_output)
}


def current(page: Path) -> str:
    def filled(found: re.Match[str]) -> str:
        return f"<!-- {found[1]} -->\n{PARTS[found[1]]()}\n<!-- end -->"

    return re.sub(
        r"<!-- (\w+) -->\n.*?<!-- end -->", filled, page.read_text(encoding="utf-8"), flags=re.DOTALL
    )


if __name__ == "__main__":
    for each in PAGES:
        each.write_text(current(each), encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        output_of("calibrate", str(ROOT / "specs" / "riociguat.yaml"), "--out", folder)
        (ROOT / "docs" / "decisions.png").write_bytes(Path(folder, "decisions.png").read_bytes())
