"""How `Tokenizer.v2` and `v3` depart from spaCy's English rules, mostly toward UD's treebanks."""

from ...addresses import URL_START

_LETTER = r"[^\W\d_]"

# Special cases that are more often something else: a word, or a bracket and its neighbour.
NOT_SPECIAL = "id Id Id. wed Wed Ima hed Hed whys Whys hows Hows whens Whens and/or ): 8)"
# Special cases, with their tokens divided by "|". Each also has a capitalised form.
SPECIAL = "wan|na out|ta lot|ta du|n|no gim|me lem|me w/ w/out mm-hm mm-hmm uh-huh uh-oh uh-uh"

# Abbreviations that are not also words, and so always keep their stop, in either case.
ABBREVIATIONS = """
    approx appt assn assoc attn ave blvd ca cf dept dist eg eqn esp excl ext govt ibid ie incl intl
    misc pp resp univ viz vol vols vs
"""
# The same, but only with a capital.
TITLES = """
    Atty Brig Capt Cmdr Col Comdr Cpl DR Drs Esq Fri GEN GOV Hon Insp Maj Mlle Mme Mon MR MRS Msgr
    Pres PROF Profs Reps Sens Ste Supt Thu Thur Thurs Tue Tues
"""
# Those that keep their stop before a number, and those that keep it unless a sentence may end.
_BEFORE_NUMBER = """
    apt art bk ch chap col eq eqs est ex fig figs fn max min no nos op para pg pt ref refs rev rm
    sec sect tab tel ver
"""
_INSIDE_SENTENCE = "al avg ed eds esq etc ft hr hrs lb lbs mos oz pct sq tbsp temp tsp wks yr yrs"
# Those of both that v3 leaves their stop anywhere, so that a phrase is split alike in any text.
ALWAYS_SHORT = (
    "avg eds eq eqs esq etc fn ft hr hrs lb lbs mos oz pct pg refs sq tbsp tsp wks yr yrs"
)

# The hyphen after or before these is part of the word.
BOUND_PREFIXES = """
    agro ante anti arch bi bio co counter cross cyber de e eco ex extra geo hyper infra inter intra
    macro mega meta micro mid mini mis mono multi neo neuro non over pan para peri poly post pre pro
    proto pseudo psycho quasi re semi socio sub super trans tri u ultra un under uni x
"""
_BOUND_SUFFIXES = "esque ette fest fold gate ish itis less most ness wise"


def _any(words: str) -> str:
    return f"(?:{'|'.join(words.split())})"


_RUN = r"[!?]{2,}|\*{2,}|_{2,}|={2,}|-{2,}|<{2,}|>{2,}|#{2,}|\${2,}|~{2,}|\+{3,}"
_CLITIC = rf"(?<={_LETTER})(?i:n't|'(?:ll|ve|re|d|m))"

# Each of these is tried before spaCy's own.
PREFIXES = [
    r"[:;=]'?-?(?:\)+|\(+|[DPpO])(?![\w'$-])",  # emoticons
    r"</?3+(?![\w%]|[.,]\d)",
    r"\^[_.-]*\^",
    rf"#(?:[^\W\d]|\d+{_LETTER}{{3}})\w*",  # hashtags, but not #1 or #2nd
    r"@[^\W\d]\w*(?:[.@]\w+)*",  # mentions
    r"@(?=[\d$])",
    r"'\d\ds?(?![\w'])",  # '90s
    f"(?:{_RUN})",
    r"-(?=[A-Z][a-z])",
]
SUFFIXES = [
    f"(?:{_RUN})",
    _CLITIC,
    rf"(?<={_LETTER})`s",
    r"(?<=\d)(?:[ap]m|[AP]M|[ap]\.m\.|k|bn|hrs?|mins?|lbs|ml|[kMG]?Hz)",
    r"(?:(?<=\d[A-Z])|(?<=^I))\.",
    rf"(?:(?<={_LETTER}{{4}})|(?<=\d))-",  # a shorter word with a hyphen was often broken off
]
INFIXES = [
    r"-{2,}",
    r'[()\[\]{}"]',
    rf"(?<=\w)(?:[!?]+|;)(?={_LETTER}|[-\[(\"])",
    r"(?<=[a-z]{2})[.,:](?=[\[(\"]|--)",
    rf"(?<={_LETTER})[,:](?=\d)|(?<=\d),(?={_LETTER})",
    rf"(?<=[.%])-(?={_LETTER})|(?<=\d)-(?=\$)",
    rf"(?:{_CLITIC}|(?<={_LETTER})'s)(?=--|\.\.|[,/])",
]
# What must hold just after a hyphen between letters for it to be a token.
FREE_HYPHEN = "(?i:(?=(?:the|and|or|to)-)|{}(?!{}\\b))".format(
    "".join(rf"(?<!(?<![\w-]){prefix}-)" for prefix in BOUND_PREFIXES.split()),
    _any(_BOUND_SUFFIXES),
)
TOKEN = "(?:{})$".format(
    "|".join(
        [
            r"[-=*_~+|<>#^]{2,}",  # rules and arrows
            r"(?:\d-)?\d{3}[-/]\d{3}-\d{4}|(?:\d{3}|\d{5})-\d\d(?!00)\d\d",  # telephones, ZIP codes
            r"\d{4}-\d\d-\d\d|\d\d?-\d\d?-\d{4}",  # dates
            r"\d+0's",
            r"[A-Za-z]/[A-Za-z]",
        ]
    )
)

_GOES_ON = r"""(?=[)\]"”]*\s*[a-z\d,;:(&?!-])"""
_CONSONANTS = "b-df-hj-np-tv-xz"
# What is one token, however the rules above cut it.
UNBROKEN = "|".join(
    [
        r"(?<![\w.'’/@#])(?=[A-Za-z]{1,6}\.)(?:"
        + "|".join(
            [
                rf"(?i:{_any(_BEFORE_NUMBER)}|(?-i:Sat|Sun|Wed))\.(?=\s*#?\d)",
                rf"(?i:{_any(_INSIDE_SENTENCE)})\.{_GOES_ON}",
                r"(?<=\. )I\.|I\.(?=\s*(?:[A-Z]\.|\d))",  # an initial among others
                r"(?<=\bet )al\.(?!\.)",
                r"[A-Za-z]+\.(?=[,;])",
                r"(?:(?:[A-Za-z]\.){2,8}|(?:[A-Z][a-z]?\.){2,4})(?![\w.])",  # a.k.a., M.Sc.
                # A capitalised word with no vowel, such as Sgt.
                rf"(?!Hm|M[hm]|Sh|Thx)[{_CONSONANTS.upper()}][{_CONSONANTS}]{{1,3}}\.(?![\w.])",
            ]
        )
        + ")",
        r"[^\w\s](?:[\ufe0f\U0001f3fb-\U0001f3ff]|\u200d[^\w\s])+",  # an emoji of several parts
        r"[\U0001f1e6-\U0001f1ff]{2}",  # a flag
    ]
)

# What v3 adds, for Markdown, footnotes, the names of languages, URLs and hasty typing.
_RAISED = "[⁰¹²³⁴-⁹]"
_ENDER = r"""[.?!,;:"')]"""
MARKUP_SUFFIXES = [
    rf"(?:(?<={_ENDER})|(?<=[a-z]{{4}})){_RAISED}+(?:[,⁻-]{_RAISED}+)*",  # but not in "km²"
    r"(?<=[a-z]{4}[.?!])\d\d?",  # a footnote's number, no longer raised
    r"(?<=\S)[`†‡]",
    r"(?<=[*_`~])\.",
    r"(?:(?<=^[A-Z])|(?<=&[A-Z]))\.",  # see `MARKUP_UNBROKEN` for an initial
]
MARKUP_INFIXES = [
    r"(?<=\w)[.?!,;:](?=[\"')]?\[)",  # before a footnote
    r"(?<=[.?!])'(?=\[)",
    r"(?<=\w)(?:\*{1,2}|`)(?='s)",
    r"(?:(?<=\d\d)|(?<=[%)]))\.(?=[A-Z][a-z]+(?![\w.]))",  # no space after an end
    r"(?<=\d-)[$£€¥]|(?<=\d)%(?=-\d)|(?<=%)-(?=\d)",  # ranges
]
# Words that end as a participle does when it drops its g. Before a quotation mark they are whole.
_ENDS_IN_IN = """
    admin aspirin basin begin bulletin cabin coffin cousin dolphin gelatin goblin insulin login
    margin muffin napkin origin penguin plugin pumpkin raisin resin robin ruin satin toxin violin
    virgin vitamin within
"""
MARKUP_TOKEN = (
    rf"{TOKEN}|[2-6]G$"  # networks, and not gigabytes
    rf"|(?!(?i:{_any(_ENDS_IN_IN)})\W)(?=[a-z]*[aeiouy][a-z]*in\W)[a-z]{{2,20}}(?<![aeo])in['’]$"
)
_URL_PART = r"[^\s<>\"“”()\[\]]"
MARKUP_UNBROKEN = "|".join(
    [
        r"(?<![\w#])[A-GJa-g]#(?![\w#])",  # C#
        r"""(?<![\w&])[A-HJ-Z]\.(?=[\s"”’')\]]{0,9}[^\s"”’')\]])""",  # unless it ends the text
        # A URL with brackets that it closes itself. A footnote after its stop is no part of it.
        rf"(?<![\w/]){URL_START}{_URL_PART}{{1,300}}"
        rf"(?:(?<![.,])(?:\({_URL_PART}{{0,99}}\)|\[{_URL_PART}{{0,99}}\])"
        rf"(?:{_URL_PART}{{0,299}}[\w/=])?){{1,8}}",
    ]
)
