"""A design adapted to the sample sizes at which its analyses actually took place."""
