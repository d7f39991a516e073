package dev.efm.model.qm9;

import dev.efm.api.plugin.ShippedModel;

/** A flow map trained on QM9 (Ramakrishnan, Dral, Rupp and von Lilienfeld, 2014). */
public final class Qm9 implements ShippedModel {
    @Override
    public String name() {
        return "qm9";
    }

    @Override
    public String description() {
        return "Small organic molecules of up to nine heavy atoms, trained on QM9.";
    }
}
