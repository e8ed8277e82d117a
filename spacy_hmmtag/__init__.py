"""A part-of-speech tagger for spaCy that learns by counting.

`docs/api.md` lists what is public. All else is internal.
"""

from . import compiled as compiled  # first, as it decides what the other imports find
from .api import annotate_texts, annotate_words, pos_tag, pos_tag_sents
from .errors import CorpusError, CountingWarning, HMMTagError, ModelFileError
from .languages import download
from .languages.installed import load
from .pipeline import old_pickles, registry  # noqa: F401
from .pipeline.counting_tokenizer import CountingTokenizer
from .pipeline.lemmatizer import HMMLemmatizer
from .pipeline.noun_chunks import NounChunks as NounChunks  # for pickles
from .pipeline.old_pickles import find_noun_chunks as find_noun_chunks
from .pipeline.sentencizer import CountingSentencizer as CountingSentencizer  # for pickles
from .pipeline.sentencizer import HMMSentencizer as HMMSentencizer  # for pickles
from .pipeline.tagger import HMMTagger
from .pipeline.tokenizer import HMMTokenizer as HMMTokenizer  # for pickles
from .pipeline.tokenizer import HMMTokenizerV2 as HMMTokenizerV2  # for pickles
from .pipeline.tokenizer import HMMTokenizerV3 as HMMTokenizerV3  # for pickles
from .version import __version__

__all__ = [
    "CorpusError",
    "CountingTokenizer",
    "CountingWarning",
    "HMMLemmatizer",
    "HMMTagError",
    "HMMTagger",
    "ModelFileError",
    "__version__",
    "annotate_texts",
    "annotate_words",
    "download",
    "load",
    "pos_tag",
    "pos_tag_sents",
]
