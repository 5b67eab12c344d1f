# Sourced by the build scripts. Builds take HEAD, so that nothing uncommitted can get into a release.
# DIST names the folder for the results (default dist/); PYTHON the interpreter (default python3).
# QUICK=1 compresses lightly, for trying out a change. Downloads are kept in build/cache and in pip's own cache.
set -euo pipefail
umask 022
unset PYTHONPATH
export PIP_DISABLE_PIP_VERSION_CHECK=1

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
packaging=$checkout/packaging
dist=$(realpath -m "${DIST:-$checkout/dist}")
cache=$checkout/build/cache
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT

pins=(--constraint "$packaging/pins.txt")
python=$work/venv/bin/python
bundle=$work/fleet-inspector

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

# Install the wheel and its dependencies into a bundle. The arguments, for pip, say for which system.
install_packages() {
    step "Adding the Python packages"
    "$python" -m pip install --quiet --no-compile --python-version 3.11 --only-binary :all: "${pins[@]}" "$@" \
        --target "$bundle/runtime/site-packages" "$wheel"
}

# Finish the bundle for a system (linux or windows), compiling it with the given Python. Sets $depends.
finish_bundle() {
    step "Trimming, and checking the licences"
    mkdir -p "$bundle/LICENCES" "$cache"
    cp /usr/share/common-licenses/{LGPL-3,LGPL-2.1,GPL-3,Apache-2.0} "$bundle/LICENCES"
    # Qt's wheels carry no notices for the libraries built into Qt, so take those that Debian has gathered.
    local package
    for package in libqt6core6 libicu72; do
        if ! compgen -G "$cache/${package}_*.deb" >/dev/null; then
            (cd "$cache" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$package") ||
                fail "Could not download $package. Run apt-get update, and try again."
        fi
        dpkg-deb --fsys-tarfile "$cache/${package}"_*.deb | tar -xO --wildcards '*/copyright'
    done >"$bundle/LICENCES/inside-Qt.txt"
    depends=$(cd "$packaging" && "$python" -B -m bundling "$1" "$bundle")
    # Unchecked, since installing shifts the files' times, and the folder may be read-only afterwards.
    "$2" -I -B -m compileall -q -f --invalidation-mode unchecked-hash -s "$bundle" "$bundle/runtime"
    du -sh "$bundle"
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
