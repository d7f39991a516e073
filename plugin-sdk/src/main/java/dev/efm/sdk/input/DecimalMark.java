package dev.efm.sdk.input;

import java.text.Normalizer;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A way to write numbers: 1,234.5 or 1.234,5. Either may group its thousands with spaces. */
enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int LONGEST = 400;

    private final char mark;
    private final String grouping;

    @SuppressWarnings("ImmutableEnumChecker") // A Pattern is immutable.
    private final Pattern spelling;

    DecimalMark(char mark, char grouping) {
        this.mark = mark;
        this.grouping = String.valueOf(grouping);
        this.spelling = Pattern.compile("[+-]?(?=[" + mark + "]?\\d)(?:\\d*|[1-9]\\d{0,2}(?:[ " + grouping
                + "]\\d{3})+)(?:[" + mark + "]\\d*)?(?:[eE][+-]?\\d+)?");
    }

    /** Returns the value of a cell that is a number in this spelling. */
    OptionalDouble read(String cell) {
        String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('\u2212', '-');
        if (text.length() > LONGEST || !spelling.matcher(text).matches()) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(
                Double.parseDouble(text.replace(" ", "").replace(grouping, "").replace(mark, '.')));
    }

    /** Returns the spelling that some cells need and none contradicts. */
    static Optional<DecimalMark> shownBy(Stream<String> cells) {
        Set<DecimalMark> shown = EnumSet.noneOf(DecimalMark.class);
        cells.forEach(cell -> {
            boolean point = POINT.read(cell).isPresent();
            if (point != COMMA.read(cell).isPresent()) {
                shown.add(point ? POINT : COMMA);
            }
        });
        return shown.size() == 1 ? shown.stream().findFirst() : Optional.empty();
    }
}
