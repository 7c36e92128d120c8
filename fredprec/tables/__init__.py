"""Write, read, verify and export reference tables."""

from fredprec.tables._read import Table, read_table, shipped_tables
from fredprec.tables._rows import Row

__all__ = ["Row", "Table", "read_table", "shipped_tables"]
