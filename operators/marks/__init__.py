"""The operators that mark the selected edges and faces."""
