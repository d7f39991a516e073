package dev.efm.text;

import dev.efm.api.settings.Setting;
import dev.efm.text.token.Vocabulary;
import java.util.List;

/** The settings that say how text becomes examples. */
final class TextKeys {
    static final int LONGEST = 4096;

    static final Setting<String> TOKENIZER = Setting.choice(
            "text.tokenizer",
            List.of("auto", "wordpiece", "characters"),
            "Auto takes WordPiece if a vocabulary is named or samples average four words or more, and else characters.");
    static final Setting<String> VOCABULARY = Setting.text(
            "text.vocabulary", "", "A WordPiece vocab.txt. With none, a vocabulary is learned from the data.");
    static final Setting<Integer> SIZE = Setting.integer(
            "text.vocabulary-size", 8192, 16, Vocabulary.LARGEST, "The most tokens in a learned WordPiece vocabulary.");
    static final Setting<Boolean> LOWERCASE =
            Setting.flag("text.lowercase", true, "Make WordPiece drop case and accents, as an uncased BERT does.");
    static final Setting<Integer> MAX_LENGTH = Setting.integer(
            "text.max-length",
            128,
            1,
            LONGEST,
            "The most tokens in a sample, or the size of a block. Longer samples are skipped.");
    static final Setting<Boolean> PACK =
            Setting.flag("text.pack", false, "Join samples with [SEP] and cut them into blocks, as the paper does.");
    static final Setting<Double> TEMPLATE_SHARE = Setting.number(
            "text.template-share", 0.15, 0, 1, "The share of examples that are trained on as templates with blanks.");

    static final List<Setting<?>> ALL =
            List.of(TOKENIZER, VOCABULARY, SIZE, LOWERCASE, MAX_LENGTH, PACK, TEMPLATE_SHARE);

    private TextKeys() {}
}
