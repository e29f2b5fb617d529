"""With Join on: which footprints form one building, and which tops are only blocks.

tops → touching, bases → enclosures → visibility → blocks → grouping → table
"""
