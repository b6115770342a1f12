"""One module for each `dlvn355` command. Its `run` takes the options that `harness/cli.py` declares."""
