PYTHON ?= python3
BIN := .venv/bin
ASSESSMENTS ?= ../shared/assessments
PDFS ?= $(ASSESSMENTS)/retypeset
LOCK := $(BIN)/uv pip compile --quiet --universal --generate-hashes --no-header --no-annotate --python-version 3.11

define VENV
@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "cltbase needs Python 3.11 or newer: make PYTHON=python3.11")'
$(PYTHON) -m venv .venv
endef

.PHONY: run setup test lint format typecheck extracted examples reference bench mutants lock

run: .venv/runnable
	$(BIN)/cltbase dashboard

# What running needs, without the test tools and OCR. `make setup` adds those.
.venv/runnable: pyproject.toml requirements-run.lock
	$(VENV)
	$(BIN)/pip install --quiet --require-hashes --no-deps -r requirements-run.lock
	$(BIN)/pip install --quiet --no-deps -e .
	touch $@

setup: .venv/installed
	@# Editors and checkers cannot follow the editable install, so they are shown the package as a folder of links.
	@rm -rf .package && mkdir -p .package/cltbase
	@ln -s $(CURDIR)/cltbase/* $(addprefix $(CURDIR)/,model pipeline db design dashboard) .package/cltbase/

.venv/installed: pyproject.toml requirements.lock
	$(VENV)
	$(BIN)/pip install --quiet --require-hashes --no-deps -r requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation -e .
	touch $@ .venv/runnable

test: setup
	$(BIN)/pytest -n auto --dist loadfile

lint: setup typecheck
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd .package && ../$(BIN)/lint-imports ../pyproject.toml --no-cache --no-logo

format: setup
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .

typecheck: setup
	cd .package && ../$(BIN)/mypy --config-file ../pyproject.toml --cache-dir ../.mypy_cache -p cltbase

extracted: setup
	$(BIN)/python scripts/bundle.py $(ASSESSMENTS)/text

examples: setup
	$(BIN)/python examples/make_examples.py

reference: setup
	$(BIN)/python scripts/reference.py

bench: setup
	$(BIN)/python -m compileall -q cltbase model pipeline db design dashboard
	$(BIN)/python -m benchmarks $(PDFS)

mutants: setup
	$(BIN)/pip install --quiet --no-build-isolation -e '.[mutants]'
	$(BIN)/python scripts/mutants.py

lock: setup
	$(BIN)/pip install --quiet uv
	$(LOCK) --extra dev --extra ocr pyproject.toml -o requirements.lock
	$(LOCK) --constraint requirements.lock pyproject.toml -o requirements-run.lock
