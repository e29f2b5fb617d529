"""With Join on: which footprints form one building, and which tops are only obstacles.

tops → touching, bases → enclosures → visibility → rooms → grouping → table
"""
