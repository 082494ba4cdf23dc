"""Each part has a docstring that states its method, and a function `run(bench)` that returns a Table.

One that reads from the cache also has `prepare(bench)`, which fills it.
"""
