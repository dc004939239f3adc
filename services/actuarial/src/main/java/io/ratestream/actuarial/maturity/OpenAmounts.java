package io.ratestream.actuarial.maturity;

import java.util.Arrays;

/** The undeveloped amounts of open claims, each shared between the two steps of age that give its factor. */
public final class OpenAmounts {
    private double[] byStep = new double[0];

    public void add(int ageInDays, double amount) {
        int step = ageInDays / Movements.STEP_DAYS;
        if (step < Movements.MOST_STEPS) {
            reach(step + 2);
            byStep[step] += amount * (1 - Movements.partOfStep(ageInDays));
            byStep[step + 1] += amount * Movements.partOfStep(ageInDays);
        }
    }

    public void addAll(OpenAmounts other) {
        reach(other.byStep.length);
        for (int step = 0; step < other.byStep.length; step++) {
            byStep[step] += other.byStep[step];
        }
    }

    private void reach(int length) {
        if (byStep.length < length) {
            byStep = Arrays.copyOf(byStep, length);
        }
    }

    double atStep(int step) {
        return step < byStep.length ? byStep[step] : 0;
    }
}
