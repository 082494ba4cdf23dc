# shellcheck shell=bash disable=SC2154 # tools/check sets `root`.
# tools/check release: makes the packages, and uses them in a root that holds nothing but an old glibc and Python.

"$root/tools/release" "$root/build-release/packages"
CONDA_OVERRIDE_GLIBC=2.17 conda_folder "$root/build-release/python" python=3.11 pip auditwheel
/usr/bin/python3 -B "$root/tests/package/check_release.py" "$root/build-release"
