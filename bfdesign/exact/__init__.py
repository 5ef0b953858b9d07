"""Outcome masses, beta inequalities, the rule type and the one evaluator."""
