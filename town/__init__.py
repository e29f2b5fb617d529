"""From a map file to closed buildings, with numpy alone.

text → features → projection + tags → lots → buildings → obj | svg
"""
