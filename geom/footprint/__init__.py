"""From rings as the caller has them to loops of walls that neither cross nor nearly touch."""
