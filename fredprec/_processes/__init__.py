"""The Airy₁ and Airy₂ processes at two times. Modules named `approx_…` use floats and prove nothing."""
