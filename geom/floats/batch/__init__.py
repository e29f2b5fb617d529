"""The float filter for thousands of footprints, in lock step as numpy arrays."""
