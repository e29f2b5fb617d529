"""A map of any size as square tiles, in memory that does not grow with it.

`convert.py` runs the steps. `reading.py` puts the map into `store.py`, on disk. `workers.py` has
`tile.py` build each tile, and `folder.py` writes them.
"""
