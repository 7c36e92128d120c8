"""Certify E₂ and F₂ over the bulk and both tails, or at your own points. See --help."""

from fredprec._cli.certify import main

if __name__ == "__main__":
    main()
