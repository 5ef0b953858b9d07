"""The mathematics of a stopping rule for toxicity, alone and beside a rule for response."""
