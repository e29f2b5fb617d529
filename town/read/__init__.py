"""From a map file: formats → polygons → columns → tags → coordinates → parts → ground → lots.

A large file takes seconds, so the stages are jobs: they yield their progress and return a result.
"""
