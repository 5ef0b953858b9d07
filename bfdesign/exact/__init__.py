"""The exact calculations: outcome probabilities, Beta inequalities, decision rules and their evaluation."""
