"""A tokenizer that learns by counting: where tokens end, and which hold several words."""
