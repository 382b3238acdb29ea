from jogak.storage.arrays import pack
from jogak.storage.files import table_bytes
from jogak.tasks.text.choice_training import Example, fit
from jogak.tasks.text.choices import Choice, Chooser, Option


def lead(*context):
    return Choice(context, [Option("lead verb"), Option("lead metal")])


def test_context_outweighs_the_commonest_reading_in_a_saved_model(tmp_path):
    examples = [Example(lead("after to"), 0)] * 5 + [Example(lead("after of"), 1)] * 2
    path = tmp_path / "model.arrow"
    path.write_bytes(table_bytes(pack(fit(examples))))
    chooser = Chooser.load(path)
    assert [chooser.choose(lead(f"after {word}")) for word in ("to", "of", "you")] == [0, 1, 0]


def test_traits_carry_over_to_a_word_that_was_never_seen():
    def listed_second(word):
        return Choice((), [Option(f"{word} 1"), Option(f"{word} 2", ["listed"])])

    chooser = Chooser(fit([Example(listed_second("bass"), 1)]))
    assert chooser.choose(listed_second("wind")) == 1
    assert chooser.choose(Choice((), [Option("wind 1"), Option("wind 2")])) == 0
