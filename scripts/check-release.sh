#!/usr/bin/env bash
# The slow checks, for the last commit before a release. Run .ci/run first, which installs most of the tools.
set -euo pipefail
cd "$(dirname "$0")/.."
cache=${XDG_CACHE_HOME:-$HOME/.cache}/knightloop-ci
export PATH=$PWD/target/ci/python/bin:$PATH:$cache/semver/bin

CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked --root "$cache/semver" cargo-semver-checks@0.51.0
scripts/promises.py

oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
oldest_rust=$cache/rust-$oldest
[[ -x $oldest_rust/bin/cargo ]] || micromamba create --quiet --yes --prefix "$oldest_rust" --channel conda-forge "rust=$oldest"
PATH=$oldest_rust/bin:$PATH cargo check --quiet --locked --workspace --target-dir "$cache/target-$oldest"

cargo run --quiet --manifest-path proto/generate/Cargo.toml
git diff --exit-code proto
cargo clippy --manifest-path fuzz/Cargo.toml -- -D warnings

cargo build --release --locked --package knightloop
[[ $(target/release/knightloop count 16) == "k=16: 344680960 cycles, 36930111 uncrossed" ]]
scripts/test-figures.sh
scripts/test-aarch64.sh
scripts/test-python-packages.sh
