package io.ratestream.actuarial.plan;

import java.util.List;
import java.util.Set;

/**
 * Catastrophes that are left out of the rates.
 *
 * @param dates days whose claims and exposure are both left out
 * @param tags a claim with any of these is left out; its exposure stays
 */
public record Exclusions(List<DayRange> dates, Set<String> tags) {

    /** The epoch days from {@code first} to {@code last}, both included. */
    public record DayRange(long first, long last) {}

    public boolean isEmpty() {
        return dates.isEmpty() && tags.isEmpty();
    }

    public boolean coversDay(int day) {
        for (DayRange range : dates) {
            if (range.first <= day && day <= range.last) {
                return true;
            }
        }
        return false;
    }

    public boolean coversAny(List<String> claimTags) {
        return !claimTags.isEmpty() && claimTags.stream().anyMatch(tags::contains);
    }
}
