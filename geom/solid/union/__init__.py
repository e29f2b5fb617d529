"""The union of shells: overlay them into cells, stack what fills each cell, and take the skin."""
