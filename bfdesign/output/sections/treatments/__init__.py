"""What is said about a trial with several treatments."""
