# shellcheck shell=bash
# Helpers shared by the set-up scripts.

say() { printf 'setup: %s\n' "$*" >&2; }
die() { say "$*"; exit 1; }

# Install the Debian packages that are missing, saying first what needs sudo.
need_packages() {
    local package missing=() sudo=()
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian: make sure that you have the equivalents of: $*"
        return
    fi
    for package in "$@"; do
        dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" -ne 0 ]; then
        command -v sudo >/dev/null ||
            die "ask an administrator to run: apt-get install ${missing[*]}"
        say "sudo is needed, only to run: apt-get update; apt-get install ${missing[*]}"
        sudo=(sudo)
    fi
    say "installing ${missing[*]}"
    # One unreachable third-party source must not stop an install from Debian's own.
    "${sudo[@]}" apt-get -qq update >&2 || true
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}
