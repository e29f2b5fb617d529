"""From a map file to lots: text → scanner → features → projection and tags → lots.

A large file takes seconds, so the stages are jobs: they yield their progress and return a result.
"""
