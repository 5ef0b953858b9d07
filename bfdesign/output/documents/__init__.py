"""The documents that a statistician signs. Each is written from an outline, in the words of `prose`."""
