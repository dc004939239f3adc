package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.model.WeightedSum;
import io.ratestream.actuarial.posterior.Approximation;
import io.ratestream.actuarial.table.Donor;
import io.ratestream.actuarial.table.Loan;
import java.util.Optional;

/** The terms on which a territory borrows: the posterior that they lead to, and the account of what was lent. */
sealed interface Terms permits FixedPowers, LearnedPowers {

    /** The name of the method, as a table gives it. */
    String method();

    /** What multiplies the approximation's prior to give the posterior. */
    WeightedSum likelihood();

    Approximation approximation();

    /** What quasi-likelihoods were divided by; 1 for other families. */
    double dispersion();

    /** All the experience that had a say, own and borrowed. */
    Support support();

    Loan level();

    Loan relativities();

    Donor donor(Summary donor);

    /** The Gaussian that the donors alone lead one to expect, if they have claims. */
    Optional<Prior> expectation();
}
