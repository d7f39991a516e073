package dev.efm.model.qm9conformers;

import dev.efm.api.plugin.ShippedModel;

/** A flow map trained on the geometries of QM9 (Ramakrishnan, Dral, Rupp and von Lilienfeld, 2014). */
public final class Qm9Conformers implements ShippedModel {
    @Override
    public String name() {
        return "qm9-conformers";
    }

    @Override
    public String description() {
        return "3D conformers of molecules of up to nine heavy atoms (C, N, O, F), trained on QM9.";
    }
}
