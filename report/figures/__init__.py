"""Plotly figures, one module an area."""
