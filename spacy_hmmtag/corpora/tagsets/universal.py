"""The 12 coarse tags of Petrov, Das and McDonald (2012), "A Universal Part-of-Speech Tagset".

There is one table, from Penn tags. Brown's tags reach it through Penn's, because the published
Brown and Penn tables disagree on the same words: "his" is DET in one and PRON in the other.
"""

# The WSJ's 45 tags, and those of later treebanks and spaCy: HYPH NFP ADD AFX GW XX _SP.
_MEMBERS = {
    "NOUN": "NN NNP NNPS NNS",
    "VERB": "MD VB VBD VBG VBN VBP VBZ",
    "ADJ": "JJ JJR JJS",
    "ADV": "RB RBR RBS WRB",
    "PRON": "PRP PRP$ WP WP$",
    "DET": "DT EX PDT WDT",
    "ADP": "IN",
    "NUM": "CD",
    "CONJ": "CC",
    "PRT": "POS RP TO",
    ".": "# $ `` '' , . : -LRB- -RRB- HYPH NFP",
    "X": "FW LS SYM UH ADD AFX GW XX _SP",
}

UNIVERSAL = {tag: coarse for coarse, tags in _MEMBERS.items() for tag in tags.split()}
