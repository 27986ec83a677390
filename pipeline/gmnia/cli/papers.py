"""gmnia reproduce."""
