"""Setting a bench up in the panel: its laboratory, instruments, standards and paths."""
