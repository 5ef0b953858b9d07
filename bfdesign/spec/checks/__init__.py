"""Mistakes of meaning: values that are each valid, but cannot stand together."""

from . import common, monitoring
from .common import alternative_lies_in_h1
from .registry import CHECKS, Check

__all__ = ["CHECKS", "Check", "alternative_lies_in_h1", "common", "monitoring"]
