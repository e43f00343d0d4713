#!/usr/bin/env bash
# Run the demo, the tests and the sanitizers in a new Debian root with only make and git added.
# Usage, as root: scripts/test-debian.sh bookworm|trixie
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/common.sh

release=${1:?name a release: bookworm or trixie}
[ "$(id -u)" -eq 0 ] || die "making a Debian root needs root"
need_packages debootstrap debian-archive-keyring
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

say "making a $release root"
debootstrap --variant=minbase --include=make,git "$release" "$root" "$(debian_mirror)" >/dev/null
copy_project "$root/root/zenith"
# Behind a proxy, pip must trust what this machine trusts.
cp /etc/ssl/certs/ca-certificates.crt "$root/root/trusted.crt"

# The mounts belong to a namespace of their own, so they end with the command.
# shellcheck disable=SC2016
unshare --mount --fork bash -euc '
    mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    exec env -i HOME=/root PATH=/usr/sbin:/usr/bin PIP_CERT=/root/trusted.crt chroot "$0" \
        bash -ec "cd /root/zenith; time make demo; time make test sanitize"' "$root"
