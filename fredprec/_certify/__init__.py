"""Plan, prove in balls, retry."""
