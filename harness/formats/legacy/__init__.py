"""How version 1 of the rules read a table. Stored runs depend on it, so it never changes."""
