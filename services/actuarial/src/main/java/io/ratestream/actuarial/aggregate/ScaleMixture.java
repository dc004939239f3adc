package io.ratestream.actuarial.aggregate;

import java.util.List;

/** A mixture of totals, each multiplied by a constant. The weights sum to one. */
record ScaleMixture(List<Member> members) implements Total {

    record Member(double weight, double scale, Total total) {}

    @Override
    public double survival(double amount) {
        double sum = 0;
        for (Member member : members) {
            sum += member.weight() * member.total().survival(amount / member.scale());
        }
        return sum;
    }

    @Override
    public double between(double from, double to) {
        double sum = 0;
        for (Member member : members) {
            sum += member.weight()
                    * member.scale()
                    * member.total().between(from / member.scale(), to / member.scale());
        }
        return sum;
    }
}
