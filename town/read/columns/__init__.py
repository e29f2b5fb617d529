"""From the properties of features, under whatever names, to OpenStreetMap's tags."""
