"""The weld: nodes and arcs of the raw skeleton that nearly coincide become one.

`welder.py` lists the reasons for which a node is merged, dropped or moved. Corners of the footprint
are merged earlier, by `footprint/contacts.py`, and never here.
"""
