# Shared by the scripts beside it: finds the checkout, and installs what the system lacks.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# To build; to open the window, with or without a GPU; and to write MP4 and WebM.
run_packages=(gcc libc6-dev libvulkan1 mesa-vulkan-drivers libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2
  libx11-xcb1 ffmpeg)
# To drive the window, and to run a one-machine cluster.
test_packages=(xvfb xdotool imagemagick slurmctld slurmd slurm-client munge)

if ! command -v cargo >/dev/null; then
  echo "gatherlight is built with Rust 1.95 or later, and cargo was not found. Install it with rustup." >&2
  exit 2
fi

# Installs those of the named Debian packages that are missing. Where it cannot, it names them.
need_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [ "$(uname)" = Linux ] && echo "This is not Debian. If something is missing, install your system's: $*" >&2
    return 0
  fi
  local missing=() package as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] && return 0
  echo "Installing the Debian packages that are missing: ${missing[*]}" >&2
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  { ${as_root[@]+"${as_root[@]}"} apt-get update -qq &&
    ${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; } >&2 ||
    echo "They could not be installed. Going on without: ${missing[*]}" >&2
}
