"""One theorem a file. Balls in, a ball out, at the working precision."""
