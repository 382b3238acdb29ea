PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/pip install --quiet --constraint constraints.txt
# mypy sees the folders under the name `jogak` only through a strict editable install.
EDITABLE := --config-settings editable_mode=strict --editable
# That install links each file, so it is redone when the list of files changes.
FILES := $(shell find app flows tasks storage -type f ! -path '*/__pycache__/*' | sort | cksum | cut -d' ' -f1)

.PHONY: demo quick test lint install

demo: $(VENV)/.demo $(VENV)/.files-$(FILES)
	$(BIN)/jogak demo --language en

quick: install
	$(BIN)/pytest -m "not slow"

test: install
	$(BIN)/pytest

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p jogak
	$(BIN)/mypy benchmarks training
	$(BIN)/lint-imports

install: $(VENV)/.all $(VENV)/.files-$(FILES)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Jogak needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet 'pip>=23.1'

$(VENV)/.demo: EXTRAS := demo
$(VENV)/.all: EXTRAS := all,dev
$(VENV)/.demo $(VENV)/.all: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Jogak into $(VENV). The first time takes a few minutes."
	$(PIP) $(EDITABLE) '.[$(EXTRAS)]'
	rm -f $(VENV)/.files-*
	touch $@ $(VENV)/.files-$(FILES)

$(VENV)/.files-$(FILES): | $(BIN)/pip
	$(PIP) --no-deps $(EDITABLE) .
	rm -f $(VENV)/.files-*
	touch $@
