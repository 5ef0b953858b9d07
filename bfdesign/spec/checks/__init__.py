"""Mistakes of meaning: values that are each valid, but cannot stand together."""
