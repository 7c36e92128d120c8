"""Drawing with matplotlib, which is an extra. No mathematics happens here."""
