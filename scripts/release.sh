#!/usr/bin/env bash
# Builds dist/knightloop, with a static binary, man pages, completions, docs and recipes, and its tarball.
set -euo pipefail
cd "$(dirname "$0")/.."
host=$(rustc -vV | sed -n 's/^host: //p')
target=${host/%-gnu/-musl}
if [[ ! -d $(rustc --print target-libdir --target "$target") ]]; then
  glibc=$(getconf GNU_LIBC_VERSION | cut -d ' ' -f 2)
  # Before 2.34, even plain DNS is a module of the host's, and the image has none.
  if ! printf '2.34\n%s\n' "$glibc" | sort --version-sort --check=quiet; then
    echo "release.sh: a static binary with glibc $glibc could look up no host name in the image;" \
      "build with glibc 2.34 or later, or install musl-gcc and run: rustup target add $target" >&2
    exit 1
  fi
  echo "release.sh: linking glibc, which loads the host's own modules to look up names and may crash on them;" \
    "for a tarball that runs on any Linux, install musl-gcc and run: rustup target add $target" >&2
  target=$host
fi
# Naming the target keeps the flag away from build scripts and macros.
RUSTFLAGS="-C target-feature=+crt-static" cargo build --release --locked --package knightloop --target "$target"

root=dist/knightloop
binary=$root/bin/knightloop
rm -rf "$root"
install -D --strip "${CARGO_TARGET_DIR:-target}/$target/release/knightloop" "$binary"
"$binary" man --output "$root/share/man/man1"
completions() { "$binary" completions "$1" | install -D -m 644 /dev/stdin "$root/share/$2"; }
completions bash bash-completion/completions/knightloop
completions zsh zsh/site-functions/_knightloop
completions fish fish/vendor_completions.d/knightloop.fish
# Whatever the README and the manual link to.
cp -r --parents README.md LICENSE CITATION.cff docs deploy examples results proto/proto "$root"
scripts/notices.py "$target" >"$root/THIRD-PARTY-NOTICES.txt"

tarball=dist/$("$binary" --version | tr ' ' -)-$target.tar.gz
tar --create --gzip --owner 0 --group 0 --numeric-owner --directory dist --file "$tarball" knightloop
echo "$tarball"
