"""The version of bfdesign, which every result records."""

VERSION = "1.4.0"
