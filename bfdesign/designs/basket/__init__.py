"""Basket trials."""
