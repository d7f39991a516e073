package dev.efm.text.token;

import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A token for each Unicode code point, spaces included: for names, peptides and SMILES. Nothing is normalised. */
public record Characters(Vocabulary vocabulary) implements Tokenizer {
    @Override
    public int[] encode(String text, int unknown) {
        boolean separated = vocabulary.id(Vocabulary.SEPARATOR) != Vocabulary.ABSENT;
        IntStream.Builder ids = IntStream.builder();
        for (int at = 0; at < text.length(); ) {
            String token = separated && text.startsWith(Vocabulary.SEPARATOR, at)
                    ? Vocabulary.SEPARATOR
                    : Character.toString(text.codePointAt(at));
            int id = vocabulary.id(token);
            if (id == Vocabulary.ABSENT && unknown == Vocabulary.ABSENT) {
                throw new UserException("the model's vocabulary lacks the character " + Line.quote(token));
            }
            ids.add(id == Vocabulary.ABSENT ? unknown : id);
            at += token.length();
        }
        return ids.build().toArray();
    }

    @Override
    public String decode(int[] ids) {
        return Arrays.stream(ids).mapToObj(vocabulary::token).collect(Collectors.joining());
    }

    @Override
    public boolean startsWord(int id) {
        return true;
    }
}
