"""A cross-check by simulation. It reads a result as plain data, and shares no code with the exact figures."""
