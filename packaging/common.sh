# Sourced by the build scripts. Builds take HEAD, so that nothing uncommitted can get into a release.
# DIST names the folder for the results (default dist/); PYTHON the interpreter (default python3).
set -euo pipefail
umask 022
unset PYTHONPATH
export PIP_DISABLE_PIP_VERSION_CHECK=1

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
packaging=$checkout/packaging
dist=$(realpath -m "${DIST:-$checkout/dist}")
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT

pins=(--constraint "$packaging/pins.txt" --constraint "$packaging/build-pins.txt")
python=$work/venv/bin/python

step() { printf '\n== %s\n' "$*"; }

fail() {
    echo "$*" >&2
    exit 1
}

# Sets $commit, $source, $version and $wheel, and leaves an empty environment in $work/venv.
build_wheel() {
    commit=$(git -C "$checkout" rev-parse HEAD)
    step "Building the wheel from $commit"
    source=$work/source
    mkdir -p "$source" "$dist"
    git -C "$checkout" archive "$commit" | tar -x -C "$source"
    "${PYTHON:-python3}" -m venv "$work/venv"
    "$python" -m pip wheel --quiet --no-deps --wheel-dir "$work/wheel" "$source"
    wheel=$(echo "$work"/wheel/*.whl)
    version=$(basename "$wheel" | cut -d- -f2)
}

# Move checked files into $dist, and renew its checksums.
deliver() {
    mv "$@" "$dist"
    (cd "$dist" && sha256sum fleet[-_]inspector* >SHA256SUMS)
    step "Built"
    for file in "$@"; do
        stat --format '%n: %s bytes' "$dist/$(basename "$file")"
    done
}
