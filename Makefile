PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Without --use-pep517, the pip of Debian 12 cannot build seqeval.
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --use-pep517 \
	-c constraints.txt

.PHONY: container demo test test-long test-thorough test-windows lint audit mutation figures bench

demo: $(VENV)/.core
	$(BIN)/autograder demo

test: $(VENV)/.dev
	$(BIN)/pytest -n auto --dist loadfile

test-long: $(VENV)/.long
	$(BIN)/pytest -n auto --dist worksteal -m "long and not thorough"

test-thorough: $(VENV)/.long
	$(BIN)/pytest -n auto --dist worksteal -m thorough

# Needs Wine.
test-windows: $(VENV)/.dev
	$(BIN)/python -m tests.release.windows

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

audit: $(VENV)/.core
	basename -s .py solutions/*.py | xargs -n 1 -P 2 $(BIN)/autograder audit --strict

mutation: $(VENV)/.long
	$(BIN)/python -m benchmarks.mutation

figures: $(VENV)/.long
	$(BIN)/python -m benchmarks.figures

bench: $(VENV)/.dev
	$(BIN)/python -m benchmarks.speed

# Builds the image and grades in it. `grade` refuses if the container cannot confine.
CONTAINERS ?= docker
container:
	$(CONTAINERS) build $(BUILD_FLAGS) $(if $(BASE),--build-arg BASE=$(BASE)) -t autograder -f Containerfile .
	$(CONTAINERS) run --rm $(RUN_FLAGS) -v "$(CURDIR)/solutions:/work:ro" autograder grade unigram unigram.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) -e ".[similarity,desk]"
	touch $@

$(VENV)/.dev: $(VENV)/.core
	$(INSTALL) -e ".[dev]"
	touch $@

$(VENV)/.long: $(VENV)/.dev
	$(INSTALL) -e ".[kenlm,gensim,mutation]"
	touch $@
