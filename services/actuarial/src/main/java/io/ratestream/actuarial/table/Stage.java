package io.ratestream.actuarial.table;

/**
 * BORROWED has no experience of its own yet, BLENDED has some, and MATURE has enough claims to be a donor.
 */
public enum Stage {
    BORROWED,
    BLENDED,
    MATURE
}
