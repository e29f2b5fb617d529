"""From a map file to lots: footprints in metres, each with what is to be built on it."""
