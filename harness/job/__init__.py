"""The job's models, and the checks across its keys."""
