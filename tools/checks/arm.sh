# shellcheck shell=bash disable=SC2154 # tools/check sets `root`.
# tools/check arm: cross-compiles for aarch64, tests the format and the reader under qemu, and compares the indexes
# that the two processors write.

mapfile -t packages < <(packages_of arm)
ensure_packages "${packages[@]}"
prefix=$root/build-arm/root

# Debian's libraries for arm64 are unpacked into a folder, so that the system stays as it is.
unpack_arm_libraries() {
  local state=$root/build-arm/apt libraries deb link
  local apt=(apt_in "$state" -o APT::Architecture=arm64 -o APT::Architectures=arm64)
  mapfile -t libraries < <(packages_of build check | grep -E '^(lib|nettle|nlohmann|zlib).*-dev$' | grep -v boost)
  "${apt[@]}" update
  "${apt[@]}" install --yes --no-install-recommends "${libraries[@]}"
  mkdir -p "$prefix"
  for deb in "$state"/archives/*.deb; do dpkg-deb --extract "$deb" "$prefix"; done
  while read -r link; do ln -sfn "$prefix$(readlink "$link")" "$link"; done < <(find "$prefix" -lname '/*')
  ln -sfn /usr/include/boost "$prefix/usr/include/boost"
  ln -sfn /usr/include/catch2 "$prefix/usr/include/catch2"
  touch "$prefix/unpacked"
}
[[ -f $prefix/unpacked ]] || unpack_arm_libraries

export QEMU_LD_PREFIX=$prefix
configure build-arm -DXYLEM_TESTS=ON -DXYLEM_WERROR=ON -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="${CXXFLAGS--Og}" \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_SYSROOT="$prefix" \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
  -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64
tested='^(indexfmt|reader)(/|$)'
mapfile -t programs < <(ctest --test-dir "$root/build-arm" --show-only -R "$tested" -LE programs |
  sed -n 's/^ *Test *#[0-9]*: /test_/p' | tr / _)
build build-arm xylem "${programs[@]}"
run_tests build-arm -R "$tested" -LE programs

if [[ -z ${XYLEM:-} ]]; then
  configure build
  build build xylem
fi
/usr/bin/python3 -B "$root/tests/format/compare_processors.py" "${XYLEM:-$root/build/xylem}" qemu-aarch64 "$root/build-arm/xylem"
