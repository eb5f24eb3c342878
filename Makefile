PYTHON ?= python3
BIN := .venv/bin
CATALOGUE := config/locale/ru/LC_MESSAGES/django.po
SCRATCH := LAKMUS_HOME=$(CURDIR)/.venv/scratch
# Tests of real processes often wait, so one more worker than cores keeps the cores busy.
WORKERS ?= $(shell expr $$(getconf _NPROCESSORS_ONLN) + 1)
IN_GROUPS := -n $(WORKERS) --dist loadgroup --no-loadscope-reorder

# The tests start hundreds of processes, and each would compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-system test-services lint test-install messages

run: .venv/installed
	$(BIN)/lakmus demo $(if $(PORT),--port $(PORT))

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadscope --ignore tests/system

# The tests of real processes: servers, workers, commands and a browser.
test-system: .venv/installed
	$(BIN)/pytest $(IN_GROUPS) tests/system

# The tests that depend on the database or the broker, on PostgreSQL and Redis servers of their own.
test-services: .venv/installed
	$(BIN)/python -m tests.support.services $(BIN)/pytest $(IN_GROUPS) -m stateful

# Installs the wheel and a git checkout into new environments, so it needs a package index.
test-install: .venv/installed
	$(BIN)/pytest -n 2 -m install tests/system/test_install.py

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(SCRATCH) $(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(SCRATCH) $(BIN)/python manage.py makemigrations --check --dry-run

# Adds new strings to the Russian catalogue. Needs GNU gettext.
messages: .venv/installed
	$(SCRATCH) $(BIN)/python manage.py makemessages --locale ru --no-location --no-wrap \
		--no-obsolete --ignore tests --ignore benchmarks --ignore docs --ignore constraints.txt

# Installing also compiles the catalogue.
.venv/installed: pyproject.toml constraints.txt $(CATALOGUE)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Lakmus needs Python 3.11+")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
