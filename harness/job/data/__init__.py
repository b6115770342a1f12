"""From a job's tables and networks to values."""
