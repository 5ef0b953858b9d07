"""A stopping rule for toxicity, beside the rule for response of any single-arm design."""
