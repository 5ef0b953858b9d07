"""The optimal boundary."""
