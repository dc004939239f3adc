package io.ratestream.actuarial.frequency;

import io.ratestream.actuarial.model.Family;
import io.ratestream.actuarial.model.Rows;

/** A family for the number of claims. */
public interface CountFamily extends Family {

    /** The distribution of the claims of one segment with this exposure, in a row of this family's design. */
    Counts counts(Rows rows, int row, double exposure, double[] parameters);
}
