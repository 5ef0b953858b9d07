PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: tools demo test lint wheel lowest bench docs

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q bfdesign
	touch $@

$(VENV)/.with-%: $(VENV)/.installed
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@

# All that test and lint need, in one install. The tests import, and so compile, only a small part of it.
tools:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --no-compile --editable '.[test,lint]'
	$(BIN)/python -m compileall -q bfdesign
	touch $(VENV)/.installed
	touch $(VENV)/.with-test $(VENV)/.with-lint

demo: $(VENV)/.installed
	$(BIN)/bfdesign calibrate specs/first-trial.yaml
	$(BIN)/bfdesign report specs/first-trial.yaml

test: $(VENV)/.with-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --quiet --numprocesses auto

lint: $(VENV)/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	Rscript -e 'found <- lintr::lint_dir("bfdesign/reproduction/r"); print(found); quit(status = length(found) > 0)'

wheel:
	PYTHON=$(PYTHON) .ci/check-wheel

# The tests, on the lowest versions that pyproject.toml allows. A later pyparsing warns of that matplotlib.
lowest:
	$(PYTHON) -m venv build/lowest
	build/lowest/bin/pip install --quiet --editable '.[test]' 'pyparsing<3.3' $$(sed -n 's/^    "\(.*\)>=\(.*\)",$$/\1==\2/p' pyproject.toml)
	OPENBLAS_NUM_THREADS=1 build/lowest/bin/pytest --quiet --numprocesses auto

bench: $(VENV)/.installed
	$(BIN)/python -m compileall -q bfdesign
	$(BIN)/python benchmarks/floor.py
	$(BIN)/python benchmarks/random_trials.py
	$(BIN)/python benchmarks/peers.py

docs: $(VENV)/.installed
	$(BIN)/python docs/generate.py
