"""The wearplan command."""
