package io.ratestream.actuarial.experience;

import java.util.List;

/** Part of a territory's experience, adjusted and ready to be fitted, as in {@link Experience}. */
public record Slice(List<Experience.CellCount> cells, List<Experience.Loss> losses) {}
