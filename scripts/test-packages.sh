#!/usr/bin/env bash
# Installs knightloop in each supported way, and has it count, sweep and draw outside the checkout.
# usage: test-packages.sh [path] [git] [crates] [tarball] [container]   (default: all; container needs buildah)
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# The checkout's own build directory spares compiling the dependencies again for each way.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}

works() {
  [[ $("$@" count 16) == "k=16: 344680960 cycles, 36930111 uncrossed" ]]
  [[ $("$@" count --board 6x6 --equivalence none --method sweep --only cycles) == *": 9862 cycles" ]]
  "$@" list 6 --limit 1 >cycle
  "$@" draw --output "$seen_inside/$way.png" "$(<cycle)"
  [[ $(head -c 4 "$seen_outside/$way.png" | tail -c 3) == PNG ]]
  echo "$way: ok"
}

(($#)) || set -- path git crates tarball container
for way in "$@"; do
  seen_inside=$scratch seen_outside=$scratch
  # Cargo would take another copy's build of our own crates for fresh, and so install a stale binary.
  [[ $way != path && $way != git ]] || cargo clean --quiet --release --workspace --manifest-path "$checkout/Cargo.toml"
  case $way in
    path)
      cargo install --quiet --locked --root path --path "$checkout/cli"
      works path/bin/knightloop
      ;;
    git)
      cargo install --quiet --locked --root git --git "file://$checkout" knightloop
      works git/bin/knightloop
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
      install -D "$CARGO_TARGET_DIR/release/knightloop" crates/knightloop
      works crates/knightloop
      ;;
    tarball)
      tar -xzf "$checkout/$("$checkout/scripts/release.sh")"
      [[ -s knightloop/share/man/man1/knightloop-count.1 && -s knightloop/share/zsh/site-functions/_knightloop ]]
      grep -q "^sled " knightloop/THIRD-PARTY-NOTICES.txt
      for page in knightloop/{,docs/,docs/methods/,results/}*.md; do
        for link in $(grep -oP '\]\(\K(?!https?:)[^)#]+' "$page" || true); do
          [[ -e $(dirname "$page")/$link ]] || { echo "the tarball lacks $link, which $page links" >&2 && exit 1; }
        done
      done
      works knightloop/bin/knightloop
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
      seen_inside=/data seen_outside=$("${buildah[@]}" mount "$container")/data
      [[ $(stat -c %u "$seen_outside/state") == 65532 && -s $seen_outside/../THIRD-PARTY-NOTICES.txt ]]
      works "${inside[@]}"
      ;;
    *)
      echo "test-packages.sh: unknown way; see the top of this file" >&2
      exit 2
      ;;
  esac
done
