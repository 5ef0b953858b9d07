"""A hint for a key or a file that does not belong leads to the trial that was meant."""

from pathlib import Path

import pytest
import yaml
from support import SIMON, SIMON_43, with_key

import bfdesign
from bfdesign import InputError, load_spec
from bfdesign.designs.registry import DESIGNS, family_of, model_of


@pytest.mark.parametrize(
    "command",
    [
        ("analyze", "--responders", "3/13"),
        ("simulate", "--trials", 10),
        ("sweep", "--vary", "power=0.8", "--no-plots"),
        ("compare", "--no-plots"),
        ("report", "--no-plots"),
    ],
)
def test_another_command_s_json_is_refused_in_a_line(cli, command):
    Path("other.json").write_text(cli(command[0], SIMON_43, *command[1:], "--json").out)
    done = cli("report", "other.json")
    assert done.err == f"other.json: is the output of bfdesign {command[0]}. Give a spec or a result.json.\n"


@pytest.mark.parametrize("design", DESIGNS)
def test_the_hint_for_an_argument_of_a_design_s_own_r_package_is_the_manual_s(cli, design):
    spec = yaml.safe_load(cli("init", design, "--out", "-").out)
    known = {key.rpartition(".")[2] for key in model_of(design).all_keys(model_of(design).requested())}
    wrong = {}
    for arguments in family_of(design).r_arguments.values():
        for name, ours in ((name, ours) for names, ours in arguments.items() for name in names.split()):
            if name.lower() not in known | {"alpha", "interim", "final"}:
                with pytest.raises(bfdesign.InputError) as refusal:
                    bfdesign.load_spec(spec | {name: 1})
                wrong |= {} if ours.split(",")[0] in str(refusal.value) else {name: str(refusal.value)}
    assert wrong == {}


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        ("targets.type2", "1 minus the type-II error", "type1"),
        ("hypotheses.higher_is_better", "unless you write", "Did you mean"),
        ("nonbinding", "binding: false", "Did you mean"),
        ("stop_for_futility", "The keys here", "Did you mean"),
        ("hypotheses.p2", "The keys here", "Did you mean"),
        ("n1", "under looks", "r1"),
        ("interim", "under looks", "actual"),
        ("final", "under looks", "actual"),
        ("prior", "Did you mean priors?", "toxicity"),
        ("threshold", "The keys here", "toxicity.threshold"),
        ("toxicity.true_stop", "The keys here", "Did you mean"),
        ("hypotheses.margin", "choose a design that has it", "Remove"),
        ("hypotheses.rates", "choose a two-arm design", "Did you mean"),
        ("allocation", "with two arms", "Remove"),
        ("hypotheses.ratio", "does not offer a margin on the ratio", "allocation"),
        ("sides", "hypotheses.test", "Did you mean"),
        ("search.nmax", "Did you mean n_max?", "n_min"),
    ],
)
def test_no_hint_leads_to_another_trial(key, right, wrong):
    with pytest.raises(InputError) as raised:
        load_spec(with_key(SIMON, key, 0.3))
    hint = next(line for line in str(raised.value).splitlines() if line.startswith(f"{key}:"))
    assert (right in hint, wrong in hint) == (True, False)


def test_scenarios_for_one_treatment_lead_to_a_sweep_that_works(cli):
    advice = cli("validate", SIMON | {"scenarios": [[0.3]]}).err.partition("run bfdesign ")[2].strip(".\n")
    command, *flags = advice.split()
    assert cli(command, SIMON, *flags, "--no-plots").code < 2
    assert command == "sweep"
