"""What refuses a job although each key is in order."""
