"""A lab's own Word forms."""
