"""The sine, Airy and Bessel operators: values, structure and envelopes."""
