"""Run folders: their locks, their seal, and what is read from them later."""
