#!/bin/sh
# Builds the foreign library and compiles the Prolog code, for the Prolog that SWIPL names.
set -eu
cd "$(dirname "$0")/.."

messages=$(sh scripts/cargo.sh build --release --message-format=json-render-diagnostics)
built=$(printf '%s\n' "$messages" | sed -n '/"crate_types":\["cdylib"/s/.*"filenames":\["\([^"]*\)".*/\1/p')
[ -f "$built" ] || { echo "cargo did not name the library that it built." >&2 && exit 1; }

library=$("${SWIPL:-swipl}" -f none --no-packs --on-error=status \
    -g 'library_file(File), write(File)' -t halt prolog/setlog/core/library.pl)
mkdir -p "$(dirname "$library")"
# The rename leaves a running Prolog its old library; overwriting in place would crash it.
cp "$built" "$library.$$"
mv -f "$library.$$" "$library"

sh scripts/compile.sh
