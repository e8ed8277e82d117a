"""The emissions of the default model. `words_in_context` puts the others together."""
