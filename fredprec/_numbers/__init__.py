"""Exact input, working precision, rounding and the result types."""
