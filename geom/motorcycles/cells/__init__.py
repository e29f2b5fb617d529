"""Ways to divide the plane into cells, so that only nearby motorcycles are tested for a crash."""
