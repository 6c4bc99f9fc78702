# pack_install runs `make`, `make check` and `make install`; pack_rebuild starts with `make distclean`.
# Scripts are run through sh because unpacking a pack archive drops their execute bits.

SWIPL ?= swipl
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
SUITE ?= ../shared/suite
PROOFS ?= ../shared/targets/proofs

VERSION := $(shell sed -n "s/^version('\(.*\)')\./\1/p" pack.pl)
CASES := $(wildcard $(SUITE)/*.cases)
PROLOG := $(SWIPL) -f none --no-packs --on-error=status --on-warning=status
WITH_TOOLS := SWIPL='$(SWIPL)' CARGO='$(CARGO)' CARGO_TARGET_DIR='$(CARGO_TARGET_DIR)'
PREREQUISITES := $(WITH_TOOLS) sh scripts/prerequisites.sh
cargo := $(WITH_TOOLS) sh scripts/cargo.sh

.NOTPARALLEL:
.PHONY: build prerequisites check install demo test test-rust test-prolog test-cases test-smt \
	test-valgrind test-install lint lint-rust lint-prolog lint-shell bench dist clean distclean

build:
	@$(PREREQUISITES)
	$(WITH_TOOLS) sh scripts/build.sh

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
	$(cargo) test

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
	$(WITH_TOOLS) sh scripts/test-install.sh dist/setlog_rs-$(VERSION).tgz $(or $(ONLY),git archive)

lint: lint-rust lint-prolog lint-shell

lint-rust: prerequisites
	$(cargo) fmt --all --check
	$(cargo) clippy --all-targets -- -D warnings

lint-prolog: prerequisites build
	SWIPL='$(SWIPL)' sh scripts/lint-prolog.sh

lint-shell:
	@$(PREREQUISITES) --install shellcheck
	shellcheck bin/setlog scripts/*.sh scripts/plain-swipl tests/stress/valgrind .ci/run

bench: prerequisites build
	@$(PROLOG) bench/run.pl --suite='$(SUITE)' --proofs='$(PROOFS)' $(if $(PEER),--peer='$(PEER)') \
	$(if $(TIMEOUT),--timeout=$(TIMEOUT)) $(if $(QUICK),--quick) $(ONLY)

dist:
	@mkdir -p dist
	git archive --format=tar.gz --prefix=setlog_rs-$(VERSION)/ -o dist/setlog_rs-$(VERSION).tgz HEAD

clean:
	rm -rf target dist bench/results

distclean: clean
	rm -rf lib
