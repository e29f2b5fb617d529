"""The weld: nodes and arcs of the raw skeleton that nearly coincide become one."""
