"""From a map file to lots: text → scanner → features → projection and tags → lots."""
