"""Whether the tests notice a break in the code that decides: `python -m benchmarks.mutation`."""
