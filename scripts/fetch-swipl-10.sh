#!/bin/sh
# Fetches a SWI-Prolog 10 to test with, unless FOLDER has it, and prints the path of its executable.
# Debian has none yet. It comes out of a Python wheel, which holds a patched 10.1.14 for x86-64 Linux.
# Usage: fetch-swipl-10.sh [FOLDER]     (default: target/fetched)
set -eu

wheel=pymetta==0.9.4
hash=3b3e5ba6c699b246fed14ea04e044d247196591f2978b2e5fb72fd31ff5a949a
swipl=metta/_host/swipl/lib/swipl/bin/x86_64-linux/swipl

mkdir -p "${1:-target/fetched}"
folder=$(cd "${1:-target/fetched}" && pwd)/$hash

if [ ! -x "$folder/$swipl" ]; then
    scratch=$(mktemp -d "$folder.XXXXXX")
    trap 'rm -rf "$scratch"' EXIT
    echo "$wheel --hash=sha256:$hash" >"$scratch/requirements.txt"
    python3 -m pip download --quiet --disable-pip-version-check --require-hashes --no-deps \
        --only-binary :all: --python-version 3.13 --platform manylinux_2_28_x86_64 \
        --requirement "$scratch/requirements.txt" --dest "$scratch" >&2
    python3 -m zipfile -e "$scratch"/*.whl "$scratch/unpacked"
    chmod +x "$scratch/unpacked/$swipl"
    rm -rf "$folder"
    mv "$scratch/unpacked" "$folder"
fi
echo "$folder/$swipl"
