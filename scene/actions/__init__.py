"""What the operators do, from reading the objects to writing the result."""
