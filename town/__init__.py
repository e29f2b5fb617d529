"""From a map file to closed buildings, with numpy alone: `read` → `buildings.py` → `write`."""
