"""The small words of grammar: their classes, and the weak forms that they take in a sentence."""

from jogak.tasks.text.en.arpabet import Sounds, is_vowel, listed, sounds_table

# The values of `Word.tag`. Prosody's `word_class` is the first letter.
CONTENT = "content"
ARTICLE, DETERMINER, PREPOSITION, TO = "f:article", "f:determiner", "f:preposition", "f:to"
CONJUNCTION, SUBORDINATOR, PRONOUN = "f:conjunction", "f:subordinator", "f:pronoun"
AUXILIARY, RELATIVE, ASKING = "f:auxiliary", "f:relative", "f:asking"

_CLASSES = {
    ARTICLE: "a an the",
    DETERMINER: "my your his her its our their some this these those",
    PREPOSITION: "of in on at by for from with into onto upon as than about through per",
    TO: "to",
    CONJUNCTION: "and or but nor",
    SUBORDINATOR: "that if because although though while unless until whether since so",
    PRONOUN: """i you he she it we they me him us them there 'em i'm i've i'll i'd you're you've
        you'll you'd he's he'll he'd she's she'll she'd it's it'll we're we've we'll we'd they're
        they've they'll they'd there's that's let's""",
    AUXILIARY: """am is are was were be been have has had do does did can could shall should will
        would may might must""",
    RELATIVE: """who whom whose which what when where why how who's what's where's how's when's
        why's what're who'd what'll""",
}
TAGS = {word: tag for tag, words in _CLASSES.items() for word in words.split()}

WEAK = sounds_table("""
    a=AH0 an=AH0-N the=DH-AH0 and=AH0-N-D or=ER0 but=B-AH0-T that=DH-AH0-T than=DH-AH0-N as=AH0-Z
    at=AH0-T for=F-ER0 from=F-R-AH0-M of=AH0-V to=T-AH0 in=IH0-N with=W-IH0-DH into=IH1-N-T-AH0
    if=IH0-F some=S-AH0-M his=HH-IH0-Z her=HH-ER0 its=IH0-T-S your=Y-ER0 you=Y-UW0 he=HH-IY0
    she=SH-IY0 it=IH0-T we=W-IY0 me=M-IY0 him=HH-IH0-M us=AH0-S them=DH-AH0-M it's=IH0-T-S
    am=AH0-M is=IH0-Z are=ER0 was=W-AH0-Z were=W-ER0 be=B-IY0 been=B-IH0-N have=HH-AH0-V
    has=HH-AH0-Z had=HH-AH0-D do=D-UW0 does=D-AH0-Z can=K-AH0-N could=K-UH0-D shall=SH-AH0-L
    should=SH-UH0-D will=W-IH0-L would=W-UH0-D
""")
STRONG = sounds_table("""
    a=EY1 an=AE1-N the=DH-IY1 and=AE1-N-D in=IH1-N was=W-AA1-Z were=W-ER1 her=HH-ER1 your=Y-AO1-R
    into=IH1-N-T-UW0
""")
BEFORE_VOWEL = sounds_table("the=DH-IY0 to=T-UW0 into=IH1-N-T-UW0")
# Heard in quick speech, and so offered to the aligner, but never chosen from the text.
CASUAL = sounds_table("""
    and=AH0-N of=AH0 he=IY0 him=IH0-M his=IH0-Z her=ER0 have=AH0-V has=AH0-Z had=AH0-D them=AH0-M
    you=Y-AH0 do=D-AH0 will=W-AH0-L there=DH-ER0 must=M-AH0-S our=AA1-R
""")

_OBJECTS = frozenset(listed("me him her us them it you"))
_SUBJECTS = frozenset(listed("i you he she it we they there"))
_PARTICIPLES = frozenset(
    listed("""
        been not never already just ever always made done gone had got come become begun found left
        lost said told thought brought bought caught heard held kept met paid put read run sent set
        won built felt meant spent stood taught understood
    """)
)


def tag_word(word: str, before: str, after: str) -> str:
    """A lower-case word's class, given its neighbours, which are empty across punctuation."""
    tag, left, right = (TAGS.get(one, CONTENT) for one in (word, before, after))
    if (
        word in ("can", "will", "might", "must")
        and left in (ARTICLE, DETERMINER)
        and before != "this"
    ):
        return CONTENT  # a can, her will
    if word in ("have", "has", "had"):
        helps = after in _PARTICIPLES or after.endswith(("ed", "en", "wn", "ly"))
        return tag if helps or _is_inverted(before, after) else CONTENT
    if word in ("do", "does", "did"):
        return tag if after == "not" or _is_inverted(before, after) else CONTENT
    if word == "that":
        opens_clause = right in (ARTICLE, DETERMINER, PRONOUN, SUBORDINATOR)
        is_relative = left == CONTENT and (right == AUXILIARY or after.endswith("ed"))
        return tag if before and (opens_clause or is_relative) else DETERMINER
    return tag


def _is_inverted(before: str, after: str) -> bool:
    return (
        after in _SUBJECTS and before not in _SUBJECTS and TAGS.get(before) not in (AUXILIARY, TO)
    )


def weak_form(word: str, tag: str, before: str, after: str, following: Sounds) -> Sounds | None:
    """None where English keeps the strong form. `following` is the next word's sounds."""
    if tag == CONTENT or word not in WEAK or (word == "that" and tag == DETERMINER):
        return None
    if not after:  # "what is it for", "yes, I can", but "I saw them"
        return WEAK[word] if before and (word in _OBJECTS or word == "the") else None
    right = TAGS.get(after)
    is_stranded = tag in (PREPOSITION, TO) and (right == CONJUNCTION or after in ("is", "was"))
    if is_stranded or (tag == AUXILIARY and not before) or (word == "or" and not before):
        return None
    if word == "some" and (right or not before):
        return None
    return BEFORE_VOWEL[word] if word in BEFORE_VOWEL and is_vowel(following[0]) else WEAK[word]
