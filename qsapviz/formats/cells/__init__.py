"""Cells: text, a workbook or data in memory as rows, before anything is made of them."""
