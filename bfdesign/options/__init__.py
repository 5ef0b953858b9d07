"""What any design may take. Each option keeps its keys, checks, figures, words and plots in one folder."""
