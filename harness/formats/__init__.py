"""Bytes to values: text, quantities, YAML, tables and Touchstone. It knows nothing of jobs."""
