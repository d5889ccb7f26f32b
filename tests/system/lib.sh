# shellcheck shell=bash
# Debian roots for the system tests, so that nothing is installed on the host but the tools that
# make and run them. Source it from the root of the checkout.
. scripts/lib.sh

[ "$(id -u)" = 0 ] || die "this makes Debian roots, so run it as root"
install_groups system

# Roots and downloads, kept between runs. It can be deleted at any time between them.
ROOTS=${GLCDD_TEST_CACHE:-/var/cache/glcdd-tests}
mkdir -p "$ROOTS/debs/partial"

# This run's own folder, which is /job in every root. $WORK/glcdd is a clone of what is committed.
WORK=$(mktemp -d "$ROOTS/run-XXXXXX")
trap 'rm -rf --one-file-system "$WORK"' EXIT
chmod 755 "$WORK"
git -c advice.detachedHead=false clone -q "file://$PWD" "$WORK/glcdd"

# enter [--offline] ROOT COMMAND...: mounts and processes end with the command. Offline, it has a
# loopback interface of its own, where the default ports are free.
enter() {
	local options=(--mount --pid --fork --kill-child) network=true

	if [ "$1" = --offline ]; then
		options+=(--net) network='ip link set lo up'
		shift
	fi
	# shellcheck disable=SC2016 # for the inner shell
	unshare "${options[@]}" sh -ec "$network"'
		work=$1 debs=$2 root=$3
		shift 3
		mkdir -p "$root/job"
		mount --bind "$root" "$root"
		mount --bind "$work" "$root/job"
		mount --bind "$debs" "$root/var/cache/apt/archives"
		mount --rbind /dev "$root/dev"
		mount -t proc proc "$root/proc"
		mount -t tmpfs tmp "$root/tmp"
		exec chroot "$root" env -i -C /job HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
			PATH=/usr/local/bin:/usr/bin:/usr/sbin ${http_proxy:+"http_proxy=$http_proxy"} "$@"
	' enter "$WORK" "$ROOTS/debs" "$@" </dev/null
}

# root_install ROOT PACKAGE...: lists that have gone stale are renewed.
root_install() {
	local root=$1 install=(apt-get install -y --no-install-recommends)
	shift
	enter "$root" "${install[@]}" "$@" >/dev/null 2>&1 && return
	quietly enter "$root" sh -c 'dpkg --configure -a; apt-get update'
	quietly enter "$root" "${install[@]}" "$@"
}

# copy_base SUITE FOLDER: makes the folder a minimal Debian, unless it exists.
copy_base() {
	local base=$ROOTS/$1 folder=$2 mirror

	[ ! -d "$folder" ] || return 0
	if [ ! -d "$base" ]; then
		say "Making a minimal Debian $1 in $base"
		mirror=$(debian_mirror)
		quietly unshare --mount debootstrap --variant=minbase "$1" "$WORK/new" "$mirror"
		printf '#!/bin/sh\nexit 101\n' >"$WORK/new/usr/sbin/policy-rc.d" # Start no service.
		chmod +x "$WORK/new/usr/sbin/policy-rc.d"
		echo force-unsafe-io >"$WORK/new/etc/dpkg/dpkg.cfg.d/unsafe-io"
		echo 'Acquire::Retries "3";' >"$WORK/new/etc/apt/apt.conf.d/retries"
		printf '127.0.0.1 localhost\n::1 localhost\n' >"$WORK/new/etc/hosts"
		rm -f "$WORK"/new/var/cache/apt/archives/*.deb
		mv "$WORK/new" "$base"
	fi
	cp -a --reflink=auto "$base" "$WORK/new"
	mv "$WORK/new" "$folder"
}

# prepare_builder SUITE: $ROOTS/SUITE-builder gets what debian/control lists for the build.
prepare_builder() {
	local list
	mapfile -t list < <(packages build)
	copy_base "$1" "$ROOTS/$1-builder"
	root_install "$ROOTS/$1-builder" build-essential debhelper check "${list[@]}"
}

# build_packages SUITE: by the manual's own lines. Leaves the .deb files and the .dsc in $WORK.
build_packages() {
	local lines
	lines=$(sed -n '/^sudo apt build-dep/,/dpkg-buildpackage/{s/^sudo //;p}' "$WORK/glcdd/docs/service.md")
	[[ $lines == *dpkg-buildpackage* ]] || die "docs/service.md does not say how to build the packages"

	say "Building the packages for $1"
	prepare_builder "$1"
	quietly enter --offline "$ROOTS/$1-builder" sh -ec "dpkg-source -b glcdd; cd glcdd
		$lines
		debian/rules clean"
}

# install_package ROOT: with only what it depends on.
install_package() {
	root_install "$1" "/job/$(basename "$WORK"/glcdd_*.deb)"
}
