"""`python -m spacy_hmmtag` is `spacy-hmmtag`."""

from .cli import main

if __name__ == "__main__":
    main()
