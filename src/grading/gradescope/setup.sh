#!/usr/bin/env bash
# Gradescope runs this once, as root and with the network, when it builds the autograder's image.
set -euo pipefail
source=$(cd "$(dirname "$0")" && pwd)

# Each line of `packages` has a Debian package and a program of it, or `rustup` and a version.
missing=()
rust=
while read -r package program; do
    if [ "$package" = rustup ]; then
        rust=$program
    elif ! command -v "$program" >/dev/null; then
        missing+=("$package")
    fi
done <"$source/packages"
if [ ${#missing[@]} -gt 0 ]; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install --yes "${missing[@]}"
fi
# Debian gives FileCheck its version in its name.
if [[ " ${missing[*]-} " = *" llvm-14-tools "* ]]; then
    ln -sf /usr/bin/FileCheck-14 /usr/local/bin/FileCheck
fi

# The image's own Rust, if it has one, may be too old. /opt is where a submission can read it.
has=$(rustc --version 2>/dev/null | cut -d' ' -f2 || true)
if [ -n "$rust" ] && ! printf '%s\n' "$rust" "${has:-0}" | sort --version-sort --check=quiet; then
    export RUSTUP_HOME=/opt/rustup CARGO_HOME=/opt/cargo PATH=/opt/cargo/bin:$PATH
    curl --proto '=https' --silent --show-error --fail https://sh.rustup.rs |
        sh -s -- -y --no-modify-path --profile minimal --default-toolchain stable
fi

# This fails now, and not for every student, if passlab was built for another system.
chmod +x "$source/passlab"
"$source/passlab" autograde "$(dirname "$source")" --prepare
