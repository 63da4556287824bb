# Sourced by prove and certify, which compile verify/coq into build-coq/.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
products=$root/build-coq
# RMDP_PROGRAMS may name a folder that has rmdp and rmdp-verify already.
programs=${RMDP_PROGRAMS:-$root/build}
# Coq, and the code extracted from it, go through long lists and long numbers by recursion.
ulimit -s "$(ulimit -H -s)"

sources() { find "$root/verify/coq" -name '*.v' -printf '%P\n'; }

# compile TARGET: links the sources into build-coq/, drops what has lost its source, and runs make.
compile() (
  mkdir -p "$products/Rmdp"
  cd "$products"
  exec 9>lock
  flock 9
  find Rmdp -xtype l | while read -r gone; do rm -f "$gone" "$gone"o dependencies; done
  sources | while read -r file; do
    [[ Rmdp/$file -ef $root/verify/coq/$file ]] && continue
    mkdir -p "$(dirname "Rmdp/$file")"
    ln -sf "$root/verify/coq/$file" "Rmdp/$file"
    rm -f dependencies
  done
  make -s -f "$root/verify/coq/Makefile" -j "$(cores)" "$1" >&2
)

# build_programs: brings build/ up to date, unless RMDP_PROGRAMS names another folder.
build_programs() {
  [[ -n ${RMDP_PROGRAMS:-} ]] || "$root/scripts/run" --version >/dev/null
}
