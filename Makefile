# `make` runs the pipeline, and `make test` the linter, the type checker and the tests.
# Pass options to Snakemake as in: make ARGS="--config source=files data_dir=data"

PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps

.PHONY: all test quick benchmark results lock

all: .venv/installed
	$(BIN)/python -m csci run --cores 8 $(ARGS)

test: .venv/installed-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder $(ARGS)

# The method's own tests, but for those that start the pipeline.
quick: .venv/installed-dev
	$(BIN)/python -m pytest --quiet tests/method --ignore-glob "*/test_provider_cases.py" --ignore-glob "*/test_settings.py" $(ARGS)

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmark $(ARGS)

# The page in results/, from the open US market in the folder DATA.
results: .venv/installed
	$(BIN)/python scripts/results/write_results.py "$(DATA)" results results/open-market

# After a change to the dependencies in pyproject.toml. It needs uv.
LOCK := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
lock:
	$(LOCK) --extra dev --output-file envs/lock-dev.txt
	$(LOCK) --constraint envs/lock-dev.txt --output-file envs/lock.txt
	sed -i.old '/^      - /d' envs/environment.yaml && rm envs/environment.yaml.old
	sed 's/^/      - /' envs/lock.txt >> envs/environment.yaml

.venv/installed: envs/lock.txt pyproject.toml
	$(PYTHON) -c "import sys; sys.exit('csci needs Python 3.11 or later: make PYTHON=python3.12' if sys.version_info < (3, 11) else 0)"
	$(PYTHON) -m venv .venv
	$(INSTALL) --requirement envs/lock.txt
	$(INSTALL) --editable .
	$(PYTHON) -c "open('$@', 'w')"

.venv/installed-dev: .venv/installed envs/lock-dev.txt
	$(INSTALL) --requirement envs/lock-dev.txt
	$(PYTHON) -c "open('$@', 'w')"
