"""From the job and the journal to figures, clauses, remarks and the verdict, with no I/O."""
