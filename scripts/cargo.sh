#!/bin/sh
# Runs cargo for the Prolog that SWIPL names. Each version gets a target folder of its own, since
# cargo does not notice every change of Prolog's headers.
# Usage: cargo.sh ARGUMENT...
set -eu
cd "$(dirname "$0")/.."

flag() { "${SWIPL:-swipl}" -f none --no-packs -g "current_prolog_flag($1,X),write(X)" -t halt; }

SETLOG_SWIPL=$(flag executable)
CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-target}/swipl-$(flag version)
export SETLOG_SWIPL CARGO_TARGET_DIR

# .cargo/config.toml then names plain-swipl, whose execute bit is lost in a pack archive.
unset SWIPL
[ -x scripts/plain-swipl ] || chmod +x scripts/plain-swipl
exec "${CARGO:-cargo}" "$@"
