"""The table reader of rules 2. It meets only tables that it once accepted, so its refusals are left out."""
