package io.ratestream.actuarial.ledger;

/** Different events that share an id and a revision. The same one holds in any order, but the source should look. */
public sealed interface Conflict {
    long revision();

    /** Names the segment or claim, and the revision. */
    String describe();

    record OfSegment(String policy, String segment, long revision) implements Conflict {
        @Override
        public String describe() {
            return "policy " + policy + (segment.isEmpty() ? "" : ", segment " + segment) + ", revision " + revision;
        }
    }

    record OfClaim(String claim, long revision) implements Conflict {
        @Override
        public String describe() {
            return "claim " + claim + ", revision " + revision;
        }
    }
}
