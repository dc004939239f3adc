package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Business;
import io.ratestream.actuarial.table.LargeLossLoad;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One territory fitted under one coverage.
 *
 * @param experience its own, uncapped
 * @param business its cells by exposure, or its donors' while it has none
 * @param severity null when the plan has no severity model, or no amount is known here or to a donor
 * @param largeLosses null without a cap or without a severity
 * @param mapNotes what its table should say about its place on the map
 */
public record Fit(
        String territory,
        Experience experience,
        Business business,
        PartFit frequency,
        @Nullable PartFit severity,
        @Nullable LargeLossLoad largeLosses,
        List<String> mapNotes) {}
