"""What keeps sensors alive: pure rules for each setting and reading, and the watchdog process."""
