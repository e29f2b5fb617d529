"""The float filter for one footprint, in plain Python."""
