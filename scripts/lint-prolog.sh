#!/bin/sh
# Loads Prolog files and runs check/0 on them, with warnings as errors. Checks the layers too.
# Usage: lint-prolog.sh [FILE...]     (default: every file of the project)
set -eu
cd "$(dirname "$0")/.."

swipl=${SWIPL:-swipl}

# Each line of the input names the files that one process loads.
check() {
    xargs -L 1 -P "$(getconf _NPROCESSORS_ONLN)" "$swipl" -f none --no-packs -q --on-error=status --on-warning=status \
        -p library=prolog -g check_files scripts/check.pl --
}

if [ $# -gt 0 ]; then
    echo "$@" | check
    exit
fi

# The library is checked as a whole, and so are the benchmarks; programs that stand alone are checked alone.
# Fixtures and specifications are {log}, not Prolog.
{
    find prolog -name '*.pl' | sort | xargs
    echo bench/*.pl
    find examples scripts tests -name '*.pl' \
        ! -path '*/fixtures/*' ! -path 'examples/specs/*' ! -path scripts/check.pl | sort
} | check
echo "check/0 found nothing"
"$swipl" -f none --no-packs scripts/check_layers.pl
