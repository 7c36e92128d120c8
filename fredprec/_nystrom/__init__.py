"""Quadrature rules and Nyström determinants, over any arithmetic."""
