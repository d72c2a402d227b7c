"""What does maintenance do to it?"""
