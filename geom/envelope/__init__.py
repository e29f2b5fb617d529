"""The roof as the lower envelope of slabs: a second construction, which never sweeps."""
