#!/usr/bin/env bash
# Gradescope runs this once, as root and with the network, when it builds the autograder's image.
set -euo pipefail
source=$(cd "$(dirname "$0")" && pwd)

if [ -s "$source/packages" ]; then
    missing=()
    while read -r package program; do
        command -v "$program" >/dev/null || missing+=("$package")
    done <"$source/packages"
    if [ ${#missing[@]} -gt 0 ]; then
        apt-get update
        DEBIAN_FRONTEND=noninteractive apt-get install --yes "${missing[@]}"
    fi
fi

# This fails now, and not for every student, if passlab was built for another system.
chmod +x "$source/passlab"
"$source/passlab" autograde "$(dirname "$source")" --prepare
