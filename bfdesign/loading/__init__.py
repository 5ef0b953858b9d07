"""From a file to a spec or a result, of whichever design it names."""
