"""What two or more outputs share: names, numbers, and the rule and the findings in words."""
