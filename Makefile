# pack_install runs `make`, `make check` and `make install`; pack_rebuild starts with `make distclean`.
# Scripts are run through sh because unpacking a pack archive drops their execute bits.

SWIPL ?= swipl
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
SUITE ?= ../shared/suite

VERSION := $(shell sed -n "s/^version('\(.*\)')\./\1/p" pack.pl)
CASES := $(wildcard $(SUITE)/*.cases)
PROLOG := $(SWIPL) -f none --no-packs --on-error=status --on-warning=status
PREREQUISITES := SWIPL='$(SWIPL)' CARGO='$(CARGO)' sh scripts/prerequisites.sh

# Expanded late: SWI-Prolog may be installed by an earlier target of the same run.
prolog_flag = $(shell $(SWIPL) -f none -g "current_prolog_flag($(1),X),write(X)" -t halt)
LIBRARY = lib/$(call prolog_flag,arch)/libsetlog_rs.so
# The swipl crate is rebuilt whenever SWIPL changes, so spell it as pack_install does.
cargo = SWIPL='$(call prolog_flag,executable)' CARGO_TARGET_DIR='$(CARGO_TARGET_DIR)' $(CARGO)

.NOTPARALLEL:
.PHONY: build prerequisites check install demo test test-rust test-prolog test-cases test-smt \
	test-valgrind test-install lint lint-rust lint-prolog lint-shell bench dist clean distclean

# The rename leaves a running Prolog its old library; overwriting in place would crash it.
build:
	@$(PREREQUISITES)
	$(cargo) build --release
	@library='$(LIBRARY)' && mkdir -p "$${library%/*}" && \
	cp '$(CARGO_TARGET_DIR)/release/libsetlog_rs.so' "$$library.$$$$" && mv -f "$$library.$$$$" "$$library"

prerequisites:
	@$(PREREQUISITES) --install

check: build
	$(PROLOG) -p library=prolog scripts/smoke.pl

install: build
	chmod +x bin/setlog

demo: prerequisites build
	@$(PROLOG) scripts/demo.pl

test: test-rust test-prolog test-cases

test-rust: prerequisites
	$(cargo) test --release

test-prolog: prerequisites build
	$(PROLOG) tests/prolog/run.pl $(ONLY)

test-cases: prerequisites build
ifeq ($(CASES),)
	@echo "Skipped the outside test goals: no .cases file in $(SUITE)"
else
	SWIPL='$(SWIPL)' sh bin/setlog test $(CASES)
endif

test-smt: prerequisites build
	@$(PREREQUISITES) --install z3
	$(PROLOG) scripts/confirm_unsat.pl $(CASES) $(wildcard tests/prolog/fixtures/suite/*.cases)

test-valgrind: prerequisites build
	@$(PREREQUISITES) --install valgrind
	SWIPL='$(SWIPL)' sh tests/stress/valgrind

test-install: prerequisites dist
	SWIPL='$(SWIPL)' CARGO_TARGET_DIR='$(CARGO_TARGET_DIR)' \
	sh scripts/test-install.sh dist/setlog_rs-$(VERSION).tgz $(or $(ONLY),git archive)

lint: lint-rust lint-prolog lint-shell

lint-rust: prerequisites
	$(cargo) fmt --all --check
	$(cargo) clippy --release --all-targets -- -D warnings

lint-prolog: prerequisites build
	SWIPL='$(SWIPL)' sh scripts/lint-prolog.sh

lint-shell:
	@$(PREREQUISITES) --install shellcheck
	shellcheck bin/setlog scripts/*.sh tests/stress/valgrind .ci/run

bench: prerequisites build
	@$(PROLOG) bench/run.pl --suite='$(SUITE)' $(if $(PEER),--peer='$(PEER)') \
	$(if $(TIMEOUT),--timeout=$(TIMEOUT)) $(if $(QUICK),--quick) $(ONLY)

dist:
	@mkdir -p dist
	git archive --format=tar.gz --prefix=setlog_rs-$(VERSION)/ -o dist/setlog_rs-$(VERSION).tgz HEAD

clean:
	rm -rf target dist bench/results

distclean: clean
	rm -rf lib
