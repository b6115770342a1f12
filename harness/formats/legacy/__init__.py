"""The table readers of rules 1 and 2. Runs that stored no understood tables depend on them, so they never change."""
