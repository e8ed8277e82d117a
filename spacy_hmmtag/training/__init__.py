"""From corpus files to a trained pipeline, without `spacy train`."""
