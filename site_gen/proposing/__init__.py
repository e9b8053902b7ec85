"""All guessing: from a committee's files to the settings that would read them, each with its evidence.

What the evidence leaves open is a question. The reader only follows settings.
"""
