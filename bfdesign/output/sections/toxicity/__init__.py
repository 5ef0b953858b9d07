"""What is said about a rule for toxicity."""
