package dev.efm.model.drugconformers;

import dev.efm.api.plugin.ShippedModel;

/** A flow map trained on QM9, Folmsbee and Hutchison's conformer benchmark, and ligands of the Protein Data Bank. */
public final class DrugConformers implements ShippedModel {
    @Override
    public String name() {
        return "drug-conformers";
    }

    @Override
    public String description() {
        return "3D conformers of drug-like molecules, trained on optimised ensembles and PDB ligands.";
    }
}
