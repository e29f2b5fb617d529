"""Blender's data. It flows from `read` through `compute` to `write`.

`actions` runs those stages for the operators, and `live` runs them again when a plan changes.
`properties` holds the settings that they all go by.
"""
