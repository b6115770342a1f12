"""What rules 1 and 2 took a table to mean. Stored runs depend on it, so it never changes."""
