"""The sheets of `results.xlsx` whose formulas lead from the inputs to K and U."""
