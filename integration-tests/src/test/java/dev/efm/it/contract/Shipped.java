package dev.efm.it.contract;

import dev.efm.runtime.internal.plugins.Catalog;
import java.util.List;

/** The plugins that we ship, found as the runtime finds them. */
final class Shipped {
    static final Catalog CATALOG = new Catalog(Shipped.class.getClassLoader(), List.of());

    private Shipped() {}
}
