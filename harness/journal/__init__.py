"""What happened, as typed events in a hash-chained file."""
