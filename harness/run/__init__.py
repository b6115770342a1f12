"""A run: its journal, its folder, and the result as a pure function of the inputs and the journal."""
