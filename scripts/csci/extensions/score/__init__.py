"""What does the score measure, and how much hangs on the choices behind it?"""
