"""The record of a run, its workbook and its tables."""
