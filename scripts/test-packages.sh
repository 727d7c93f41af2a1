#!/usr/bin/env bash
# Installs knightloop in each supported way, and counts k=16 with it outside the checkout.
# usage: test-packages.sh [path] [git] [crates] [tarball] [container]   (default: all; container needs buildah)
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# One build directory spares compiling the dependencies for each way.
export CARGO_TARGET_DIR=$checkout/target/packages

counts() {
  [[ $("$@" count 16) == "k=16: 344680960 cycles, 36930111 uncrossed" ]]
  echo "$way: ok"
}

(($#)) || set -- path git crates tarball container
for way in "$@"; do
  case $way in
    path)
      cargo install --quiet --locked --root path --path "$checkout/cli"
      counts path/bin/knightloop
      ;;
    git)
      cargo install --quiet --locked --root git --git "file://$checkout" knightloop
      counts git/bin/knightloop
      ;;
    crates)
      cargo package --quiet --workspace --no-verify --manifest-path "$checkout/Cargo.toml"
      version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$checkout/Cargo.toml")
      patches=()
      for crate in "$CARGO_TARGET_DIR"/package/*-"$version".crate; do
        tar -xzmf "$crate"
        name=$(basename "$crate" "-$version.crate")
        # The unpacked crates stand in for the registry.
        [[ $name == knightloop ]] || patches+=(--config "patch.crates-io.$name.path='$scratch/$name-$version'")
      done
      cargo build --quiet --release --manifest-path "knightloop-$version/Cargo.toml" "${patches[@]}"
      counts "$CARGO_TARGET_DIR/release/knightloop"
      ;;
    tarball)
      tar -xzf "$checkout/$("$checkout/scripts/release.sh")"
      [[ -s knightloop/share/man/man1/knightloop-count.1 && -s knightloop/share/zsh/site-functions/_knightloop ]]
      counts knightloop/bin/knightloop
      ;;
    container)
      "$checkout/scripts/release.sh" >/dev/null
      buildah=(buildah --root "$scratch/images" --runroot "$scratch/run" --storage-driver vfs)
      "${buildah[@]}" build --quiet --isolation chroot --tag knightloop \
        --file "$checkout/deploy/container/Containerfile" "$checkout/dist/knightloop"
      "${buildah[@]}" images
      container=$("${buildah[@]}" from --pull-never knightloop)
      inside=("${buildah[@]}" run --isolation chroot "$container" -- /knightloop)
      "${inside[@]}" count 8 --state /data/state
      [[ $(stat -c %u "$("${buildah[@]}" mount "$container")/data/state") == 65532 ]]
      counts "${inside[@]}"
      ;;
    *)
      echo "test-packages.sh: unknown way; see the top of this file" >&2
      exit 2
      ;;
  esac
done
