# `make` runs the pipeline, and `make test` the linter, the type checker and the tests.
# Pass options to Snakemake as in: make ARGS="--config source=files data_dir=data"

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps
SUPPORTED := 3.11 3.12 3.13 3.14 3.15
FOUND = $(shell $(PYTHON) -c "import sys; print('%d.%d' % sys.version_info[:2])" 2>/dev/null)
UNSUPPORTED = csci needs Python $(firstword $(SUPPORTED)) to $(lastword $(SUPPORTED)), and $(PYTHON) is \
	$(or $(FOUND),not installed). Name another, as in: make PYTHON=python3.13

.PHONY: all test quick benchmark results lock

all: $(VENV)/installed
	$(BIN)/python -m csci run --cores 8 $(ARGS)

test: $(VENV)/installed-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder $(ARGS)

# The method's own tests, but for those that start the pipeline.
quick: $(VENV)/installed-dev
	$(BIN)/python -m pytest --quiet tests/method --ignore-glob "*/test_provider_cases.py" $(ARGS)

benchmark: $(VENV)/installed-dev
	$(BIN)/python -m benchmark $(ARGS)

# The page in results/, from the open US market in the folder DATA.
results: $(VENV)/installed
	$(BIN)/python scripts/results/write_results.py "$(DATA)" results results/open-market

# After a change to the dependencies in pyproject.toml. It needs uv.
LOCK := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
lock:
	$(LOCK) --extra dev --output-file envs/lock-dev.txt
	$(LOCK) --constraint envs/lock-dev.txt --output-file envs/lock.txt
	sed -i.old '/^      - /d' envs/environment.yaml && rm envs/environment.yaml.old
	sed 's/^/      - /' envs/lock.txt >> envs/environment.yaml

$(VENV)/installed: envs/lock.txt pyproject.toml
	$(if $(filter $(FOUND),$(SUPPORTED)),,$(error $(UNSUPPORTED)))
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --requirement envs/lock.txt
	$(INSTALL) --editable .
	$(PYTHON) -c "open('$@', 'w')"

$(VENV)/installed-dev: $(VENV)/installed envs/lock-dev.txt
	$(INSTALL) --requirement envs/lock-dev.txt
	$(PYTHON) -c "open('$@', 'w')"
