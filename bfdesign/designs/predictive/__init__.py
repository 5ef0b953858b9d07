"""Predictive designs."""
