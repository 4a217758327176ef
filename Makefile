PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
SOLVER_SOURCES := $(shell find georoute/solve -name '*.py')

.PHONY: demo test test-kernels test-bounds-checked test-without-jit lint lint-scripts maps benchmarks-setup

demo: .venv/installed .venv/kernels
	$(BIN)/georoute plan iguala
	$(BIN)/georoute plan iguala-supervisors

test: .venv/installed-dev .venv/kernels
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

test-kernels: test-bounds-checked test-without-jit

# numba's cache does not tell checked code from unchecked, so this run has its own.
test-bounds-checked: .venv/installed-dev
	rm -rf .venv/checked-kernels
	NUMBA_BOUNDSCHECK=1 NUMBA_CACHE_DIR=.venv/checked-kernels $(BIN)/pytest -q tests/solve -m 'kernel or small_kernel'

test-without-jit: .venv/installed-dev
	NUMBA_DISABLE_JIT=1 $(BIN)/pytest -q tests/solve -m small_kernel

lint: .venv/installed-dev lint-scripts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# This needs Node.js, which nothing else does.
lint-scripts: .venv/eslint/installed
	NODE_PATH=.venv/eslint/node_modules .venv/eslint/node_modules/.bin/eslint \
		--config .ci/eslint.config.cjs georoute/app/static georoute/export/webmap/assets

maps: .venv/installed .venv/kernels
	for example in config/*.toml; do $(BIN)/georoute plan $$example --format html || exit; done

benchmarks-setup: .venv/installed .venv/kernels
	$(PIP) -e '.[benchmarks]'

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(PIP) -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(PIP) -e '.[dev]'
	touch $@ .venv/installed

.venv/eslint/installed: Makefile | $(BIN)/python
	mkdir -p $(@D)
	npm install --silent --no-save --no-package-lock --ignore-scripts --prefix $(@D) \
		eslint@9.39.5 @eslint/js@9.39.5 globals@16.5.0
	touch $@

# numba's cache misses a change to a kernel that another file calls.
.venv/kernels: $(SOLVER_SOURCES) | $(BIN)/python
	find georoute -name '*.nb[ic]' -delete
	touch $@
