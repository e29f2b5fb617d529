"""From buildings to files, with numpy alone."""
