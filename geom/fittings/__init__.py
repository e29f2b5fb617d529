"""Dormers, chimneys and skylights, which stand on a finished roof and are united with it."""
