"""The questions, and the desks at which a person answers them."""
