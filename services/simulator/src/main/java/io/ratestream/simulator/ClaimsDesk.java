package io.ratestream.simulator;

import io.ratestream.avro.Claim;
import io.ratestream.avro.ClaimStatus;
import java.time.LocalDate;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Takes one territory's losses through report, reviews of the reserve and settlement, as {@link Handling} describes. */
final class ClaimsDesk {
    private static final double DELAY_SHAPE = 0.8;
    private static final double SETTLEMENT_SHAPE = 2;
    private static final double FIRST_RESERVE_LOG_SD = 0.25;
    private static final int SOONEST_REVIEW_DAYS = 30;
    private static final int LATEST_REVIEW_DAYS = 90;

    private final Handling handling;
    private final double mistakenShare;
    private final String territory;
    private final Diary diary;
    private final Courier courier;
    private final UniformRandomProvider random;
    private final UniformRandomProvider mistakes;
    private final ContinuousSampler delays;
    private final ContinuousSampler settlements;
    private final NormalizedGaussianSampler errors;
    private long losses;

    ClaimsDesk(Scenario scenario, String territory, Diary diary, Courier courier) {
        this.territory = territory;
        this.diary = diary;
        this.courier = courier;
        handling = scenario.handling();
        mistakenShare = scenario.disorder().mistaken();
        random = Chance.HANDLING.stream(scenario.seed(), territory);
        mistakes = Chance.MISTAKES.stream(scenario.seed(), territory);
        delays = new Amounts.Gamma(DELAY_SHAPE).sampler(random);
        settlements = new Amounts.Gamma(SETTLEMENT_SHAPE).sampler(random);
        errors = ZigguratSampler.NormalizedGaussian.of(random);
    }

    /** Books the report of a loss that happens at this time, in epoch days, and will finally cost this many euros. */
    void expect(String policy, double time, double cost) {
        int reported = (int) Math.floor(time + handling.meanDelayDays() * delays.sample());
        int settled = reported + (int) Math.round(handling.meanSettlementDays() * settlements.sample());
        diary.book(reported, new File(++losses, policy, (int) Math.floor(time), reported, settled, cost));
    }

    /** One claim, which books its own next review. */
    private final class File implements Diary.Entry {
        private final long number;
        private final String policy;
        private final int lossDay;
        private final int reportDay;
        private final int settlementDay;
        private final double cost;
        private int revision;

        File(long number, String policy, int lossDay, int reportDay, int settlementDay, double cost) {
            this.number = number;
            this.policy = policy;
            this.lossDay = lossDay;
            this.reportDay = reportDay;
            this.settlementDay = settlementDay;
            this.cost = cost;
        }

        @Override
        public void happen(int day, EventSink sink) {
            boolean settled = day == settlementDay;
            ClaimStatus status = settled ? ClaimStatus.CLOSED : ClaimStatus.OPEN;
            double incurred = settled ? cost : reserve(day);
            courier.send(event("-C", revision++, day, status, incurred), day, sink);
            if (day == reportDay && mistakes.nextDouble() < mistakenShare) {
                courier.send(event("-X", 0, day, status, incurred), day, sink);
                diary.book(
                        day + 1 + mistakes.nextInt(Disorder.LONGEST_LAG_DAYS),
                        (noticed, to) ->
                                courier.send(event("-X", 1, noticed, ClaimStatus.VOID, incurred), noticed, to));
            }
            if (!settled) {
                int review = day + random.nextInt(SOONEST_REVIEW_DAYS, LATEST_REVIEW_DAYS + 1);
                diary.book(Math.min(review, settlementDay), this);
            }
        }

        private double reserve(int day) {
            double lifeLeft = (double) (settlementDay - day) / (settlementDay - reportDay);
            double sd = FIRST_RESERVE_LOG_SD * lifeLeft;
            return cost * (1 - handling.reserveShortfall() * lifeLeft) * Math.exp(sd * errors.sample() - sd * sd / 2);
        }

        private Claim event(String series, long eventRevision, int day, ClaimStatus status, double incurred) {
            Claim event = new Claim();
            event.setClaim(territory + series + number);
            event.setRevision(eventRevision);
            event.setPolicy(policy);
            event.setLossDate(LocalDate.ofEpochDay(lossDay));
            event.setReportDate(LocalDate.ofEpochDay(reportDay));
            event.setValuedAt(LocalDate.ofEpochDay(day));
            event.setStatus(status);
            event.setTags(List.of());
            event.setAmount(Math.max(1, Math.round(100 * incurred)));
            event.setCount(1);
            return event;
        }
    }
}
