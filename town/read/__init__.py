"""From a map file: text → scanner → features → tags → projection → parts → lots.

A large file takes seconds, so the stages are jobs: they yield their progress and return a result.
"""
