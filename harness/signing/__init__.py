"""PAdES signatures, offline. All but `extra` and `password` need the optional extra, so they are imported late."""
