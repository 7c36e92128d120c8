"""Determinants of the kernels that users bring. The proofs are in docs/proofs/user-kernels.md."""
