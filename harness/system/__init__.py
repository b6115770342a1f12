"""What the operating system provides: locks, signals, the console, and retries on Windows."""
