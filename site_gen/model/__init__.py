"""Frozen values: what the committee stated, and what was decided."""
