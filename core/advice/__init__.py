"""Turns a history into a recommendation."""
