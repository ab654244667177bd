PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo quick test lint bench reference

demo: .venv/installed-core
	$(BIN)/mspec run specs/examples/oc4/oc4.mspec --strict --html build/oc4.html --pdf build/oc4.pdf

quick: .venv/installed-test
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal -m "not slow"

test: .venv/installed-test
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-benchmark
	$(BIN)/python -m benchmarks

reference: .venv/installed-core
	$(BIN)/mspec describe everything > docs/reference/reference.md

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "mspec needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed-core: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e ".[$*]"
	@touch $@
