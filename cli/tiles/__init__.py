"""A map of any size as square tiles, in memory that does not grow with it.

`convert.py` leads the way: the file → `store.py` on disk → `tile.py` on `workers.py` → `folder.py`.
"""
