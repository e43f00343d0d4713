#!/usr/bin/env bash
# Print the path of an SWI-Prolog that Zenith supports, installing one if need be.
set -euo pipefail
. "$(dirname "$0")/common.sh"

# janus accepts 9.1.12, but some later versions lack the flag that limits the size of integers.
MINIMUM=9.2.9
# janus bakes the library's path into its extension, so the prefix must outlive any checkout.
PREFIX=${XDG_DATA_HOME:-$HOME/.local/share}/zenith/swipl

recent() { [ "$(printf '%s\n' "$MINIMUM" "$1" | sort -V | head -n 1)" = "$MINIMUM" ]; }

usable() {
    local version
    version=$("$1" --version 2>/dev/null | grep -oE '[0-9]+\.[0-9]+\.[0-9]+' | head -n 1) &&
        recent "$version"
}

find_usable() {
    local candidate
    for candidate in "${SWIPL:-}" swipl /usr/bin/swipl "$PREFIX/bin/swipl"; do
        if [ -n "$candidate" ] && usable "$candidate"; then
            command -v "$candidate"
            return
        fi
    done
    return 1
}

# Debian 12 packages 9.0.4, and Debian 13 packages 9.2.9.
packaged_is_recent() { [ "$(. /etc/os-release && echo "${VERSION_ID:-13}")" != 12 ]; }

# Fetch Debian 13's upstream tarball through private apt folders, leaving the system's alone.
download_source() {
    local mirror options
    mkdir -p lists/partial cache/archives/partial parts
    options=(-qq -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache"
        -o "APT::Sandbox::User=$(id -un)")
    apt-get "${options[@]}" update || true
    mirror=$(debian_mirror "${options[@]}")
    [ -n "$mirror" ] || die "apt names no Debian mirror; install SWI-Prolog $MINIMUM or later"
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" \
        >sources.list
    options+=(-o "Dir::Etc::SourceList=$PWD/sources.list" -o "Dir::Etc::SourceParts=$PWD/parts")
    apt-get "${options[@]}" update
    apt-get "${options[@]}" source --download-only --tar-only swi-prolog
    mkdir source
    tar -xf swi-prolog_*.orig.tar.* -C source --strip-components=1
}

build_from_source() (
    need_packages cmake g++ xz-utils zlib1g-dev debian-archive-keyring
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    cd "$work"
    say "building SWI-Prolog into $PREFIX (about two minutes, once)"
    download_source
    {
        cmake -S source -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$PREFIX" \
            -DINSTALL_DOCUMENTATION=OFF -DBUILD_TESTING=OFF -DUSE_GMP=OFF -DUSE_TCMALLOC=OFF \
            -DSWIPL_PACKAGE_LIST="clib;plunit" &&
            cmake --build build --parallel "$(nproc)" &&
            cmake --install build
    } >build.log 2>&1 || { tail -n 30 build.log; die "SWI-Prolog did not build"; }
)

if ! find_usable; then
    command -v apt-get >/dev/null ||
        die "install SWI-Prolog $MINIMUM or later, and put swipl on PATH or name it in SWIPL"
    if packaged_is_recent; then need_packages swi-prolog-nox; fi
    find_usable >/dev/null || build_from_source >&2
    find_usable
fi
