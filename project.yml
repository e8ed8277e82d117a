title: "Counting taggers across corpora"
description: >-
  Trains every config in configs/ and measures how well each travels to other text.
  Run `spacy project assets`, then `spacy project run cross-corpus`. Files already in
  assets/ are used as they are if their checksums match.

vars:
  # The corpus to train on: wsj, ewt or brown. Only EWT's licence suits a model that you publish.
  corpus: "wsj"
  configs: "default eq12 eq20 eq22 eq26 eq36 vmm dbn dbn-smart dbn-hybrid-words dbn-hybrid-suffixes"
  # The config that `package` packages, and what it builds: wheel, sdist or none.
  package: "default"
  build: "wheel"
  # The installed pipeline that helps to label free text for `bundled`.
  teacher: "en_core_web_sm"

directories: ["assets", "corpus", "training", "metrics", "packages"]

assets:
  - dest: "assets/treebank.zip"
    description: "NLTK's sample of the Penn Treebank WSJ. LDC, 1995. Fair use, non-commercial."
    url: "https://raw.githubusercontent.com/nltk/nltk_data/5db857e6f7df11eabb5e5665836db9ec8df07e28/packages/corpora/treebank.zip"
    checksum: "78c24a97940c2504d0ad35dd3f8a560b"
  - dest: "assets/brown.zip"
    description: "The Brown corpus. Francis and Kučera. Non-commercial; may be redistributed."
    url: "https://raw.githubusercontent.com/nltk/nltk_data/5db857e6f7df11eabb5e5665836db9ec8df07e28/packages/corpora/brown.zip"
    checksum: "a0a8630959d3d937873b1265b0a05497"
  - dest: "assets/en_ewt-ud-train.conllu"
    description: "UD English-EWT. Silveira, Dozat, Manning, Schuster, Schneider and others. CC BY-SA 4.0."
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/15d613d8447b3478787d4c278730a1e48a945efb/en_ewt-ud-train.conllu"
    checksum: "fa9865539033efcf99ea90f8b93d6646"
  - dest: "assets/en_ewt-ud-dev.conllu"
    description: "UD English-EWT, development part. CC BY-SA 4.0."
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/15d613d8447b3478787d4c278730a1e48a945efb/en_ewt-ud-dev.conllu"
    checksum: "cb1da95ff28a449cb9bc286c922e15e1"
  - dest: "assets/en_ewt-ud-test.conllu"
    description: "UD English-EWT, test part. CC BY-SA 4.0."
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-EWT/15d613d8447b3478787d4c278730a1e48a945efb/en_ewt-ud-test.conllu"
    checksum: "01630da0129f8600ef761dbcfd18b9e2"
  - dest: "assets/masc_tagged.zip"
    description: "MASC. American National Corpus. Free for research and development."
    url: "https://raw.githubusercontent.com/nltk/nltk_data/5db857e6f7df11eabb5e5665836db9ec8df07e28/packages/corpora/masc_tagged.zip"
    checksum: "a03d3ae8c6c2a1707885066e4d62582a"
  - dest: "assets/state_union.zip"
    description: "US State of the Union addresses. Public domain."
    url: "https://raw.githubusercontent.com/nltk/nltk_data/5db857e6f7df11eabb5e5665836db9ec8df07e28/packages/corpora/state_union.zip"
    checksum: "044f2d20c592b17a26ac0102111833c9"
  - dest: "assets/inaugural.zip"
    description: "US inaugural addresses. Public domain."
    url: "https://raw.githubusercontent.com/nltk/nltk_data/5db857e6f7df11eabb5e5665836db9ec8df07e28/packages/corpora/inaugural.zip"
    checksum: "4e01cc9505ed7f9d04a330e67fb45509"
  - dest: "assets/wikitext-2-valid.txt"
    description: "WikiText-2. Wikipedia's authors; Merity and others. CC BY-SA."
    url: "https://raw.githubusercontent.com/pytorch/examples/77f55b912142e11fcfdf5b530231fb9c52f181e8/word_language_model/data/wikitext-2/valid.txt"
    checksum: "d756d22ab2310e7e60c094bea5c5a8eb"
  - dest: "assets/wikitext-2-test.txt"
    description: "WikiText-2, test part. CC BY-SA."
    url: "https://raw.githubusercontent.com/pytorch/examples/77f55b912142e11fcfdf5b530231fb9c52f181e8/word_language_model/data/wikitext-2/test.txt"
    checksum: "781c9418ab9414bd09e4aad825aae752"
  - dest: "assets/en_gum-ud-dev.conllu"
    description: "UD English-GUM, for checking only. Zeldes and the GUM annotators. CC BY-NC-SA 4.0."
    url: "https://raw.githubusercontent.com/UniversalDependencies/UD_English-GUM/afb41ee9bca57991125814fa04d96a0e61470c8b/en_gum-ud-dev.conllu"
    checksum: "be8234131a72c239704357f2a32f9739"

workflows:
  cross-corpus: [convert-wsj, convert-ewt, train, compare]
  convert: [convert-wsj, convert-ewt, convert-brown]
  all: [convert-wsj, convert-ewt, convert-brown, train, evaluate, package]

commands:
  - name: convert-wsj
    help: "Split the WSJ sample into .spacy files."
    script:
      - "python corpus_scripts/wsj.py assets/treebank.zip corpus/wsj"
    deps: ["assets/treebank.zip"]
    outputs: ["corpus/wsj"]

  - name: convert-ewt
    help: "Write EWT as .spacy files."
    script:
      - "python -m spacy hmmtag convert assets/en_ewt-ud-train.conllu --output corpus/ewt/train.spacy"
      - "python -m spacy hmmtag convert assets/en_ewt-ud-dev.conllu --output corpus/ewt/dev.spacy"
      - "python -m spacy hmmtag convert assets/en_ewt-ud-test.conllu --output corpus/ewt/test.spacy"
    deps:
      - "assets/en_ewt-ud-train.conllu"
      - "assets/en_ewt-ud-dev.conllu"
      - "assets/en_ewt-ud-test.conllu"
    outputs: ["corpus/ewt"]

  - name: convert-brown
    help: "Split Brown, with its reduced tag set, into .spacy files."
    script:
      - "python corpus_scripts/brown.py assets/brown.zip corpus/brown"
    deps: ["assets/brown.zip"]
    outputs: ["corpus/brown"]

  # For the WSJ and Brown, dev is a part of train, so the scores in the log are too high.
  # Nothing depends on them: training is one pass of counting.
  - name: train
    help: "Train each config."
    script:
      - "python corpus_scripts/train_configs.py corpus/${vars.corpus} training/${vars.corpus} ${vars.configs}"
    deps: ["configs", "corpus/${vars.corpus}"]
    outputs: ["training/${vars.corpus}"]

  - name: evaluate
    help: "Score each config on the test part of its own corpus."
    script:
      - >-
        python corpus_scripts/cross_corpus.py training/${vars.corpus} ${vars.configs}
        --corpus ${vars.corpus}=corpus/${vars.corpus}/test.spacy --output metrics/${vars.corpus}
    deps: ["training/${vars.corpus}", "corpus/${vars.corpus}"]
    outputs: ["metrics/${vars.corpus}.md", "metrics/${vars.corpus}.html"]

  - name: compare
    help: "Score each config on the WSJ's test part, all of Brown and EWT's test part."
    script:
      - >-
        python corpus_scripts/cross_corpus.py training/${vars.corpus} ${vars.configs}
        --corpus WSJ=corpus/wsj/test.spacy --corpus Brown=assets/brown.zip
        --corpus EWT=corpus/ewt/test.spacy --tagset penn --output metrics/cross-corpus
    deps: ["training/${vars.corpus}", "corpus/wsj", "assets/brown.zip", "corpus/ewt"]
    outputs: ["metrics/cross-corpus.md", "metrics/cross-corpus.html"]

  - name: package
    help: "Make one trained config an installable pipeline."
    script:
      - >-
        python -m spacy package training/${vars.corpus}/${vars.package}/model-best packages
        --name hmmtag_${vars.corpus} --build ${vars.build} --force
    deps: ["training/${vars.corpus}/${vars.package}/model-best"]

  - name: bundled
    help: "Rebuild the bundled English pipeline, in the package. It needs the recipe extra."
    script:
      - "python -m corpus_scripts.build_bundled assets --teacher ${vars.teacher} --transformer training/transformer"
      - "python -m corpus_scripts.build_spacy_style assets --teacher ${vars.teacher}"
    deps:
      - "assets/en_ewt-ud-train.conllu"
      - "assets/masc_tagged.zip"
      - "assets/state_union.zip"
      - "assets/inaugural.zip"
      - "assets/wikitext-2-valid.txt"
      - "assets/wikitext-2-test.txt"
