"""The laws of random matrix theory, and the one list of quantities."""
