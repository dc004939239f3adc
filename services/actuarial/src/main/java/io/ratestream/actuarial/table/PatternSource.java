package io.ratestream.actuarial.table;

/** Where a reporting or development pattern came from. */
public enum PatternSource {
    /** No adjustment was made: the plan says so, or the book has too few dated claims to learn from. */
    NONE,
    /** The book's own claims. */
    LEARNED,
    /** The plan, which is taken as certain. */
    PLAN
}
