"""How a basket is shown and analysed. It has no rule in counts, so it has the parts of an option."""
