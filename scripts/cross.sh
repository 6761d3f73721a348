# Shared by the scripts that build for another target. Source common.sh first.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/gatherlight
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
cross_dir=$CARGO_TARGET_DIR/cross

# Debian's compiler with the source of the standard library, which can so be built for any target.
# The packages are only unpacked, since installing them would put a second rustc on the system.
fetch_toolchain() {
  local packages=(rustc-web libstd-rust-web-1.96 libstd-rust-web-dev rust-web-src libllvm22 lld-22) package scratch
  if ! command -v apt-get >/dev/null; then
    echo "Rust's target $1 is missing. Add it with \`rustup target add $1\`." >&2
    exit 2
  fi
  echo "rustup cannot add $1, so Debian's Rust is unpacked into $cache/toolchain." >&2
  mkdir -p "$cache"
  scratch=$(mktemp -d -p "$cache")
  (cd "$scratch" && { apt-get download -qq "${packages[@]}" || { apt-get update -qq && apt-get download -qq "${packages[@]}"; }; }) >&2
  for package in "$scratch"/*.deb; do dpkg -x "$package" "$scratch/toolchain"; done
  mv "$scratch/toolchain" "$cache/toolchain"
  rm -r "$scratch"
}

has_target() {
  [ -d "$(rustc --print target-libdir --target "$1")" ]
}

# cross_cargo TARGET COMMAND [ARGUMENTS]: cargo for that target, with rustup's library or else with Debian's toolchain.
cross_cargo() {
  local target=$1 command=$2 usr=$cache/toolchain/usr panic=panic_unwind
  shift 2
  local cargo=(cargo "$command" --locked --manifest-path "$root/Cargo.toml" --target-dir "$cross_dir" --target "$target")
  if ! has_target "$target" && [ ! -d "$usr" ]; then
    rustup target add "$target" >&2 || fetch_toolchain "$target"
  fi
  if has_target "$target"; then
    "${cargo[@]}" "$@"
    return
  fi
  need_packages libz3-4 libedit2 libxml2
  [[ $target == wasm32-* ]] && panic=panic_abort
  RUSTC=$usr/bin/rustc RUSTC_BOOTSTRAP=1 LD_LIBRARY_PATH=$usr/lib/$(uname -m)-linux-gnu:$usr/lib \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$usr/lib/llvm-22/bin/wasm-ld \
    "${cargo[@]}" "-Zbuild-std=std,$panic" "$@"
}
