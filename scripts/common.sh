# Sourced by the other scripts. Everything here prints to standard error only.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# install GROUP...: installs what is missing of those groups in scripts/packages, and of `link` and
# `core`.
install() {
  local group package missing=() wanted=() as_root=()
  while read -r group package; do
    if [[ " link core $* " == *" $group "* ]]; then wanted+=("$package"); fi
  done <"$root/scripts/packages"
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    [[ -x $root/build/rmdp ]] ||
      echo "This is not Debian or Ubuntu. Install your system's equivalents of: ${wanted[*]}" >&2
    return
  fi
  local installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null || true)
  for package in "${wanted[@]}"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# CMake flags for the module. It is built for the system's Python, which the packages serve.
with_python=(-DRMDP_BUILD_PYTHON=ON -DPython_EXECUTABLE="$(PATH=/usr/bin:$PATH type -P python3 || echo python3)")

cores() { getconf _NPROCESSORS_ONLN; }

# configure FOLDER [CMAKE FLAG...]: does nothing if FOLDER is configured and there are no flags.
configure() {
  local folder=$root/$1 generator=()
  shift
  if [[ -f $folder/build.ninja || -f $folder/Makefile ]]; then
    (($#)) || return 0
  elif command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >&2
}

# build FOLDER [TARGET...]
build() {
  cmake --build "$root/$1" --parallel "$(cores)" ${2:+--target "${@:2}"} >&2 </dev/null
}
