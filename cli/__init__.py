"""The `roofwright` command."""
