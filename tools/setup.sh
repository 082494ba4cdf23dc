# shellcheck shell=bash
# Shared by the scripts in this folder: installs packages, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# packages_of GROUP...: the packages under those headings.
packages_of() {
  awk -v wanted=" $* " '/^# /{ group = $2; next } NF && index(wanted, " " group " ")' "$root/tools/packages.txt"
}

# sign_of PACKAGE: the file under a prefix that shows a package to be there, wherever it came from.
sign_of() {
  case $1 in
    cmake | make | g++) echo "bin/$1" ;;
    libboost-dev) echo include/boost/version.hpp ;;
    libbz2-dev) echo include/bzlib.h ;;
    libcli11-dev) echo include/CLI/CLI.hpp ;;
    libcpp-httplib-dev) echo include/httplib.h ;;
    libexpat1-dev) echo include/expat.h ;;
    libfmt-dev) echo include/fmt/core.h ;;
    libre2-dev) echo include/re2/re2.h ;;
    libstemmer-dev) echo include/libstemmer.h ;;
    libtomlplusplus-dev) echo include/toml++/toml.h ;;
    libarchive-dev | liblzma-dev | libutf8proc-dev | libxxhash-dev | libzstd-dev) echo "include/${1:3:-4}.h" ;;
    nettle-dev) echo include/nettle/aes.h ;;
    nlohmann-json3-dev) echo include/nlohmann/json.hpp ;;
    w3c-sgml-lib) echo share/xml/w3c-sgml-lib ;;
    zlib1g-dev) echo include/zlib.h ;;
  esac
}

has_dpkg() { command -v dpkg-query >/dev/null; }

# can_do_without PACKAGE: whether the build works although dpkg has no such package, or there is no dpkg.
can_do_without() {
  local sign prefix prefixes
  [[ $1 != ccache && $1 != ninja-build ]] || return 0
  sign=$(sign_of "$1")
  if [[ -z $sign ]]; then
    ! has_dpkg
  elif [[ $sign == bin/* ]]; then
    command -v "$1" >/dev/null
  else
    IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}:/usr/local"
    has_dpkg || prefixes+=(/usr)
    for prefix in "${prefixes[@]}"; do [[ ! -e $prefix/$sign ]] || return 0; done
    return 1
  fi
}

# install_packages PACKAGE...: fails where there is no apt, or no way to be root.
install_packages() {
  local as_root=()
  has_dpkg && command -v apt-get >/dev/null || return 1
  echo "Installing Debian packages: $*" >&2
  if ((EUID != 0)); then
    as_root=(sudo)
    sudo -n true 2>/dev/null || { [[ -t 0 ]] && command -v sudo >/dev/null && sudo -v; } || return 1
  fi
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

# ensure_packages PACKAGE...: installs those that are missing, after saying so. If it cannot, it lists them and stops.
ensure_packages() {
  local package absent=() missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || absent+=("$package")
  done
  if ((${#absent[@]} == 0)) || install_packages "${absent[@]}"; then return; fi
  for package in "${absent[@]}"; do can_do_without "$package" || missing+=("$package"); done
  ((${#missing[@]} > 0)) || return 0
  echo "Packages cannot be installed here, as that takes apt and root. These are missing, by Debian's names:" >&2
  printf '  %s\n' "${missing[@]}" >&2
  echo "Have them installed, or name the prefix that holds them in CMAKE_PREFIX_PATH. Nothing was built." >&2
  exit 1
}

# apt_in FOLDER ARGUMENT...: apt-get with its lists and downloads in FOLDER. It takes no root, and installs nothing.
apt_in() {
  mkdir -p "$1/lists/partial" "$1/archives/partial"
  touch "$1/status"
  apt-get -qq -o Dir::State="$1" -o Dir::State::status="$1/status" -o Dir::Cache="$1" -o Debug::NoLocking=true \
    -o APT::Sandbox::User="$(id -un)" --download-only "${@:2}"
}

# conda_folder FOLDER ARGUMENT...: makes an environment of conda-forge's packages, unless it is there as asked for.
conda_folder() {
  local folder=$1
  shift
  [[ $(cat "$folder/asked-for" 2>/dev/null) != "$*" ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "This needs micromamba, a single program that takes no root. Put it on PATH, as" \
      "https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html describes." >&2
    exit 1
  fi
  echo "Installing from conda-forge into $folder: $*" >&2
  rm -rf "$folder"
  micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" >&2
  echo "$*" >"$folder/asked-for"
}

# configure FOLDER OPTION...: a new folder gets Ninja where that is installed; an old one keeps what it has.
configure() {
  local folder=$root/$1 generator=()
  shift
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >/dev/null
}

# build FOLDER [TARGET...]
build() {
  local folder=$root/$1
  shift
  # With relative paths in its keys, the compiler cache serves every checkout.
  CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1 cmake --build "$folder" --parallel "$(nproc)" ${1:+--target "$@"}
}

# run_tests FOLDER [OPTION...]
run_tests() {
  ctest --test-dir "$root/$1" --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 1500 "${@:2}"
}
