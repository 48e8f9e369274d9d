PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
SEED ?= 3
# Some containers set it, and each start of the program would then compile it anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: report test lint snapshots pictures benchmark mutants

report: $(VENV)/.base
	$(BIN)/iir build --strict

# In the order of the folders, so that the national files, which take longest, come first.
test: $(VENV)/.test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

snapshots: $(VENV)/.base
	$(BIN)/python tests/snapshots/renew.py

pictures: $(VENV)/.test
	PYTHONPATH=tests $(BIN)/python tests/tutorial/pictures.py

benchmark: $(VENV)/.benchmark
	$(BIN)/python benchmarks/run.py

mutants: $(VENV)/.mutants
	$(BIN)/python benchmarks/mutants.py --seed $(SEED)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -e .
	@touch $@

$(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -e ".[$*]"
	@touch $@
