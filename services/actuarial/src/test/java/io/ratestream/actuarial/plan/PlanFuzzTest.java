package io.ratestream.actuarial.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Damages a plan that uses most keys, with a fixed seed. Every outcome must be a plan or a located mistake. */
class PlanFuzzTest {
    private static final String PLAN = """
            name: motor
            currency: EUR
            asOf: 2024-12-31
            refresh: 5s
            factors:
              Gas: {levels: [Regular, "Diesel"]}
              Age: &age {bands: [18, 21.5, 27]}
              Density: {step: 0.01, log: true}
            frequency: {family: zero-inflated-poisson, factors: [Gas, Age, Gas:Age], zeroFactors: [Gas], prior: flat}
            severity:
              family: gamma
              factors:
                - Gas
              cap: 50000
              limit: 1e6
            coverages:
              fire:
              theft: {severity: none}
            borrowing: {donors: [A, B], power: [0.5, 1], matureAt: 200, maxClaims: 100}
            territories:
              C: {donors: mature, power: learned}
            columns:
              exposures: {policy: [P, Q], start: S, end: E, claims: {fire: F}, losses: {fire: L}}
              claims: {policy: P, amount: A}
            files: {dates: day-first, decimal: comma, encoding: utf-8, sheet: [One]}
            """;
    private static final List<String> PIECES = List.of(
            "",
            "",
            ":",
            ": ",
            ",",
            "[",
            "]",
            "{",
            "}",
            "[]",
            "{}",
            "\"",
            "'",
            "\n",
            "\t",
            "  ",
            "- ",
            "#",
            "&a ",
            "*age",
            "*b",
            "!!int ",
            "!x ",
            "? ",
            "|",
            ">9",
            "---\n",
            "%YAML 9.9\n---\n",
            "<<: ",
            "\"\\U99999999\"",
            "\"\\x\"",
            "\0",
            "\u001b",
            "\ud83d",
            "😀",
            "~",
            "-1",
            "0",
            "1e999",
            "NaN",
            "99999999999999999999",
            "none");
    private static final Pattern WORD = Pattern.compile("[\\w.-]+");

    @Test
    void endsOnlyInAPlanOrALocatedMistake() {
        Random random = new Random(20_240_229);
        int[] outcomes = new int[2];
        for (int run = 0; run < 6_000; run++) {
            String yaml = PLAN;
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                yaml = damage(yaml, random);
            }
            outcomes[isRead(yaml) ? 0 : 1]++;
        }

        assertThat(isRead(PLAN)).isTrue();
        assertThat(outcomes[0]).as("plans read").isGreaterThan(100);
        assertThat(outcomes[1]).as("plans refused").isGreaterThan(100);
    }

    private static boolean isRead(String yaml) {
        try {
            assertThat(PlanReader.read(yaml, "p").generation()).hasSize(8);
            return true;
        } catch (PlanException mistake) {
            assertThat(mistake.line()).as(yaml).isBetween(1, (int) yaml.lines().count() + 1);
            assertThat(mistake.getMessage()).as(yaml).matches("p:\\d+: \\P{Cc}+[.?]");
            return false;
        } catch (RuntimeException crash) {
            throw new AssertionError(yaml, crash);
        }
    }

    private static String damage(String yaml, Random random) {
        int from = random.nextInt(yaml.length());
        int to = Math.min(yaml.length(), from + random.nextInt(3));
        Matcher word = WORD.matcher(yaml);
        if (random.nextBoolean() && word.find(from) && word.find()) {
            from = word.start();
            to = word.end();
        }
        return yaml.substring(0, from) + PIECES.get(random.nextInt(PIECES.size())) + yaml.substring(to);
    }
}
