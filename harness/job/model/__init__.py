"""The job's frozen models, one file for each of its mappings."""
