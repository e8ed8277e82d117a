"""A tiny French treebank of our own sentences, with multiword tokens and spacing."""

from itertools import product

WORDS = {
    "Il": ("il", "PRON", "Number=Sing"),
    "Elle": ("elle", "PRON", "Number=Sing"),
    "parle": ("parler", "VERB", "Tense=Pres"),
    "rêve": ("rêver", "VERB", "Tense=Pres"),
    "joue": ("jouer", "VERB", "Tense=Pres"),
    "de": ("de", "ADP", "_"),
    "à": ("à", "ADP", "_"),
    "le": ("le", "DET", "Number=Sing"),
    "les": ("le", "DET", "Number=Plur"),
    "l'": ("le", "DET", "Number=Sing"),
    "film": ("film", "NOUN", "Number=Sing"),
    "jardin": ("jardin", "NOUN", "Number=Sing"),
    "école": ("école", "NOUN", "Number=Sing"),
    "voisins": ("voisin", "NOUN", "Number=Plur"),
    "amis": ("ami", "NOUN", "Number=Plur"),
    "10 000": ("10 000", "NUM", "_"),
    "20 000": ("20 000", "NUM", "_"),
    "dis": ("dire", "VERB", "Mood=Imp"),
    "lui": ("lui", "PRON", "Number=Sing"),
    ".": (".", "PUNCT", "_"),
    "!": ("!", "PUNCT", "_"),
    ",": (",", "PUNCT", "_"),
}
MULTIWORDS = {"du": ["de", "le"], "aux": ["à", "les"], "dislui": ["dis", "lui"]}
# A bar parts tokens that are written together, and an underscore is a space inside a token.
ENDINGS = [
    "du film aux voisins|.",
    "du jardin|, dislui|!",
    "de l'|école|.",
    "aux amis|, aux voisins|.",
    "à 10_000 amis|.",
    "à 20_000 voisins|!",
]
SENTENCES = list(map(" ".join, product(["Il", "Elle"], ["parle", "rêve", "joue"], ENDINGS)))


def write_treebank(path, sentences=SENTENCES):
    lines = []
    for sentence in sentences:
        lines.append(f"# text = {sentence.replace('|', '').replace('_', ' ')}")
        number = 1
        for chunk in sentence.split():
            tokens = chunk.replace("_", " ").split("|")
            for i, token in enumerate(tokens, 1):
                misc = "_" if i == len(tokens) else "SpaceAfter=No"
                words = MULTIWORDS.get(token, [token])
                if len(words) > 1:
                    lines.append("\t".join([f"{number}-{number + 1}", token, *"_" * 7, misc]))
                    misc = "_"
                for word in words:
                    lemma, pos, features = WORDS[word]
                    lines.append(
                        "\t".join([str(number), word, lemma, pos, "_", features, *"___", misc])
                    )
                    number += 1
        lines.append("")
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path
