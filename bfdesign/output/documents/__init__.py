"""The documents that a statistician signs. Each folder has one outline, with its own sections."""
