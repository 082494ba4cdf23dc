# shellcheck shell=bash disable=SC2154 # tools/check sets `root`.
# tools/check newest: builds and tests with conda-forge's GCC and libraries. Remove build-newest to get later ones.

if [[ $(uname -m) != x86_64 ]]; then
  echo "tools/check newest runs only on x86-64; \`tools/check\` runs here." >&2
  exit 2
fi

prefix=$root/build-newest/conda
conda_folder "$prefix" gxx_linux-64 bzip2 'catch2>=3' cli11 'cpp-httplib>=0.18' 'expat>=2.8' 'fmt>=11' libarchive \
  libboost-headers liblzma-devel libutf8proc libxml2-devel nettle nlohmann_json rapidcheck re2 tomlplusplus xxhash \
  zlib zstd

# conda-forge has no Snowball. Debian's is linked in, as its folders would bring Debian's glibc with them.
ln -sf /usr/include/libstemmer.h "$prefix/include/"
ln -sf /usr/lib/x86_64-linux-gnu/libstemmer.so* "$prefix/lib/"

configure build-newest -DXYLEM_TESTS=ON -DXYLEM_WERROR=ON \
  -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="${CXXFLAGS--Og}" -DCMAKE_PREFIX_PATH="$prefix" \
  -DCMAKE_C_COMPILER="$prefix/bin/x86_64-conda-linux-gnu-gcc" -DCMAKE_CXX_COMPILER="$prefix/bin/x86_64-conda-linux-gnu-g++"
build build-newest

# The package test builds with the system's compiler, and the other two test no C++.
run_tests build-newest --exclude-regex '^(package|tools/bench|tools/cluster)$'
