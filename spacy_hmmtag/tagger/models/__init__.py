"""From counts to scores. A model is transitions plus emissions, and knows nothing of spaCy.

Each architecture is a frozen dataclass of settings, whose `build` estimates its tables.
"""
