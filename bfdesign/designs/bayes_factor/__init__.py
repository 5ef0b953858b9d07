"""Bayes factor designs."""
