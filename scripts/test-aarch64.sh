#!/usr/bin/env bash
# Builds knightloop for aarch64, and runs the self-test of every search under QEMU.
# It needs micromamba, and Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user.
set -euo pipefail
cd "$(dirname "$0")/.."
cache=${XDG_CACHE_HOME:-$HOME/.cache}/knightloop-ci
target=aarch64-unknown-linux-gnu
rust=$cache/rust-1.89-$target
[[ -x $rust/bin/cargo ]] || micromamba create --quiet --yes --prefix "$rust" --channel conda-forge rust=1.89 "rust-std-$target=1.89"

PATH=$rust/bin:$PATH CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
  cargo build --quiet --locked --package knightloop --target "$target" --target-dir "$cache/target-$target"
qemu-aarch64 -L /usr/aarch64-linux-gnu "$cache/target-$target/$target/debug/knightloop" selftest
