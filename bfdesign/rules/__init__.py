"""From evidence and thresholds to a rule."""
