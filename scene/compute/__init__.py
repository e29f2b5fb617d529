"""From footprints to roofs, by calling the engine. No Blender data changes here."""
