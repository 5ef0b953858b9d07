"""The version of bfdesign, which every result records."""

VERSION = "1.2.0"
