#!/bin/sh
# Compiles prolog/setlog/ for the Prolog that SWIPL names. The foreign library must be built.
set -eu
cd "$(dirname "$0")/.."
root=$(pwd)
swipl=$(command -v "${SWIPL:-swipl}")
case $swipl in /*) ;; *) swipl=$root/$swipl ;; esac

# Prolog writes compiled code beside its source, where any version would load it, so a copy is compiled.
copy=$(mktemp -d "$root/lib/compiling.XXXXXX")
trap 'rm -rf "$copy"' EXIT
cp -RpL prolog scripts "$copy"
chmod -R u+w "$copy"
ln -s .. "$copy/lib"
cd "$copy"
"$swipl" -f none --no-packs -q --on-error=status -g compile_parts -t halt scripts/compile.pl
