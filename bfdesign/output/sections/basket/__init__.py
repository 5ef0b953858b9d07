"""What is said about a basket."""
