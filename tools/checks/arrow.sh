# shellcheck shell=bash disable=SC2154 # tools/check sets `root`.
# tools/check arrow: reads tables through the Arrow stream with conda-forge's pyarrow, Polars and DuckDB.

prefix=$root/build-arrow/conda
conda_folder "$prefix" 'python>=3.11' pandas polars pyarrow python-duckdb

configure build -DXYLEM_TESTS=ON -DXYLEM_ASSERTIONS=ON -DXYLEM_WERROR=ON
build build xylem xylem_c
XYLEM=$root/build/xylem PYTHONPATH=$root/reader/python LD_LIBRARY_PATH=$root/build \
  "$prefix/bin/python" -B "$root/tests/package/arrow_checks.py"
