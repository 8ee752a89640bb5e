# shellcheck shell=bash
# A fresh root of a Debian release, for the scripts that source this. Needs root.

# make_root RELEASE installs it from apt's own mirror into $root, which is removed at exit.
make_root() {
    scripts/install-packages roots
    # shellcheck disable=SC2016 # apt expands it.
    find_mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p; }
    [[ -n $(find_mirror) ]] || apt-get update -qq
    local mirror
    mirror=$(find_mirror)
    : "${mirror:?apt knows no Debian mirror.}"

    root=$(mktemp -d /var/tmp/relaydeck-root.XXXXXX)
    trap 'rm -rf --one-file-system "$root"' EXIT
    chmod 755 "$root"
    echo "Installing Debian $1 into $root" >&2
    debootstrap --variant=minbase "$1" "$root" "$mirror" >/dev/null
    cp /etc/hosts /etc/resolv.conf "$root/etc"
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d" # Packages start no service.
    chmod +x "$root/usr/sbin/policy-rc.d"
    cache=${XDG_CACHE_HOME:-$HOME/.cache}/relaydeck-$1
    mkdir -p "$cache" "$root/root/.cache/ccache"
}

# run_in_root SCRIPT runs it in namespaces of its own, so that no mount and no process outlasts it.
run_in_root() {
    root=$root cache=$cache script=$1 unshare --mount --pid --fork bash -euo pipefail <<'END'
mount --bind "$root" "$root" # A test mounts a small disk, for which / must be a mount point.
mount --rbind /dev "$root/dev"
mount --rbind /sys "$root/sys"
mount -t proc proc "$root/proc"
mount --bind "$cache" "$root/root/.cache/ccache"
chroot "$root" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin \
    DEBIAN_FRONTEND=noninteractive bash -ec "$script" </dev/null
END
}
