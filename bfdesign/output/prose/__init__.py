"""The words that the documents and the flow diagram share. They hold no key, flag or term of our own."""
