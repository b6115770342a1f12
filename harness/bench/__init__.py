"""Work at the bench: the operator, RF safety, levelling and the sweeps."""
