"""From the raw skeleton to a mesh that a modeller would accept."""
