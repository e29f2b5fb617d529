"""Eder and Held's extended wavefront, swept upward in exact arithmetic."""
