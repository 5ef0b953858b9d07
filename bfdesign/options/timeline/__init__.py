"""How long the trial takes, and how many patients it has enrolled by each look."""
