package dev.efm.chemistry.graph;

/**
 * RDKit's valence model, which is what published validity figures mean. A charged atom takes the valences of the
 * element with as many electrons.
 */
public final class Valences {
    private static final int LAST_ELEMENT = 118;

    private Valences() {}

    /** Returns the hydrogens that bring an atom to its next allowed valence: none if it is past them all. */
    public static int hydrogens(int element, int charge, int bondSum) {
        boolean expands = keepsOwnValences(element, charge);
        int used = expands ? bondSum - charge : bondSum;
        for (int valence : allowed(expands ? element : isoelectronic(element, charge))) {
            if (used <= valence) {
                return valence - used;
            }
        }
        return 0;
    }

    /** Returns the greatest valence that an atom may have, hydrogens included. */
    public static int limit(int element, int charge) {
        if (element == 1 && charge == -1) {
            return 2;
        }
        if (keepsOwnValences(element, charge)) {
            return greatest(element) + charge;
        }
        int like = isoelectronic(element, charge);
        return isUnlimited(element) || isUnlimited(like) ? Integer.MAX_VALUE : greatest(like);
    }

    /** Returns the least valence of a neutral element, or -1 for a metal that has none. */
    public static int usual(int element) {
        int[] valences = allowed(element);
        return valences.length == 0 ? -1 : valences[0];
    }

    private static int isoelectronic(int element, int charge) {
        return allowed(element).length == 0 ? element : Math.max(0, Math.min(LAST_ELEMENT, element - charge));
    }

    /** Anions of P, S, As and Se can be hypervalent, which the halogens and noble gases that they resemble cannot. */
    private static boolean keepsOwnValences(int element, int charge) {
        return switch (element) {
            case 15, 16 -> element - charge > 16;
            case 33, 34 -> element - charge > 34;
            default -> false;
        };
    }

    private static int greatest(int element) {
        int[] valences = allowed(element);
        return valences[valences.length - 1];
    }

    private static boolean isUnlimited(int element) {
        return switch (element) {
            case 3, 11, 12, 19, 20, 37, 38, 56, 88 -> true;
            default -> allowed(element).length == 0;
        };
    }

    private static int[] allowed(int element) {
        return switch (element) {
            case 2, 10, 18, 36, 86 -> new int[] {0};
            case 1, 3, 9, 11, 17, 19, 35, 37, 55, 87 -> new int[] {1};
            case 4, 8, 12, 20, 38, 56, 88 -> new int[] {2};
            case 5, 7, 13, 31, 49 -> new int[] {3};
            case 6, 14, 32 -> new int[] {4};
            case 50, 82 -> new int[] {2, 4};
            case 15, 33, 51, 83 -> new int[] {3, 5};
            case 16, 34, 52, 84 -> new int[] {2, 4, 6};
            case 53, 85 -> new int[] {1, 3, 5};
            case 54 -> new int[] {0, 2, 4, 6};
            default -> new int[0];
        };
    }
}
