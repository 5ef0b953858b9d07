"""From plain data to numbers, priors and sizes, in the forms that people write."""
