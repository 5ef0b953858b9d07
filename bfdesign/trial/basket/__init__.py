"""The mathematics of a basket: its cohorts' posteriors by quadrature, and their chances of success."""
