#!/usr/bin/env bash
# Builds the Python package's release files into dist/, and installs it in each supported way in a fresh environment.
# usage: test-python-packages.sh [wheel] [sdist] [git] [macos]   (default: all; macos needs micromamba)
# Each of the first three is an optimised build from nothing. `git` installs the last commit.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
PATH=$scratch/tools/bin:$PATH
export MATURIN_NO_MISSING_BUILD_BACKEND_WARNING=1
mkdir -p "$checkout/python/data/scripts"

# Installs with these arguments, and uses the module and the command where there is no Rust.
works() {
  python3 -m venv "$way"
  "$way/bin/pip" install --quiet --no-cache-dir "$@"
  [[ $(PATH='' "$way/bin/knightloop" count 12) == "k=12: 350286 cycles, 64877 uncrossed" ]]
  PATH='' "$way/bin/python" -c '
import knightloop as kl
assert kl.count(12, double_check=True, state="state").cycles == 350286
assert kl.draw(kl.tour("8x8")).render("png")[1:4] == b"PNG"'
  rm -r state
  echo "$way: ok"
}

get_tools() { python3 -m venv tools && tools/bin/pip install --quiet 'maturin[zig]>=1.10,<2'; }

# zig links against the glibc of manylinux2014, however new this machine's is.
manylinux() { (cd "$checkout$1" && maturin build --quiet --release --locked --zig --compatibility manylinux2014 "${@:2}"); }

(($#)) || set -- wheel sdist git macos
for way in "$@"; do
  case $way in
    wheel)
      get_tools
      # The command is linked in the same way, as a wheel of its own, and goes into the package's scripts.
      manylinux /cli --bindings bin --out "$scratch/command"
      python3 -m zipfile --extract command/*.whl command
      install -D command/*.data/scripts/knightloop "$checkout/python/data/scripts/knightloop"
      "$checkout/scripts/notices.py" --wheel "$(rustc -vV | sed -n 's/^host: //p')" >"$checkout/LICENSE-THIRD-PARTY.txt"
      manylinux "" --out "$scratch/built"
      rm "$checkout/LICENSE-THIRD-PARTY.txt"
      grep --quiet licenses/LICENSE-THIRD-PARTY.txt built/*.whl
      install -D -m 644 -t "$checkout/dist" built/*-abi3-manylinux*.whl
      works --no-index built/*.whl
      ;;
    sdist)
      get_tools
      (cd "$checkout" && maturin sdist --out "$scratch/built")
      install -D -m 644 -t "$checkout/dist" built/*.tar.gz
      works built/*.tar.gz
      ;;
    git)
      works "git+file://$checkout"
      ;;
    macos)
      micromamba create --quiet --yes --prefix "$scratch/rust" --channel conda-forge rust-std-aarch64-apple-darwin rust
      PATH=$scratch/rust/bin:$PATH cargo check --quiet --locked --manifest-path "$checkout/Cargo.toml" \
        --package knightloop-library --target aarch64-apple-darwin --target-dir "$scratch/target"
      echo "macos: the library passes cargo check"
      ;;
    *)
      echo "test-python-packages.sh: $way is not wheel, sdist, git or macos" >&2
      exit 2
      ;;
  esac
done
