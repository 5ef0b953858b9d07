"""From a spec to a result. Each family keeps all that is its own in one module or folder here."""
