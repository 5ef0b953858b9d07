"""What is done with a design once it exists. Each task works on the result and its rule alone."""
