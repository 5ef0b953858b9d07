"""Toxicity: the rule that any single arm may have beside its own, and the two designs built on it."""
