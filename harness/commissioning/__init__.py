"""The first day at a bench: every instrument and path is tried, and every trouble is named in one pass."""
