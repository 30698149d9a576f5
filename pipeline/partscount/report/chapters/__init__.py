"""One module for each subject of the report: its plots and diagrams."""
