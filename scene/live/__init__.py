"""Editable roofs: making one, rebuilding it in place, and knowing when to."""
