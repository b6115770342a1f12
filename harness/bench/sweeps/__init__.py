"""The measurements of clauses 7.2 and 7.3: the trial, the reflection sweep and the power sweep."""
