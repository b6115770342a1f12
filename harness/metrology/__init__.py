"""The equations of ĐLVN 355:2021, as pure functions. `docs/method.md` gives the reasons."""
