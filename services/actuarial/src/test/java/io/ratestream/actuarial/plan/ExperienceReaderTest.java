package io.ratestream.actuarial.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExperienceReaderTest {
    private static final String HEAD = "name: t\ncurrency: EUR\nfactors: {}\nfrequency: {family: poisson}\n";

    private static Plan read(String rest) {
        return PlanReader.read(HEAD + rest, "t.yaml");
    }

    @Test
    void patternsAreLearnedAndNothingElseIsDoneByDefault() {
        Coverage coverage = read("").coverages().get(0);
        assertThat(coverage.experience().lateReports()).isEqualTo(new PatternChoice.Learned());
        assertThat(coverage.experience().development()).isEqualTo(new PatternChoice.Learned());
        assertThat(coverage.experience().trend().isLevel()).isTrue();
        assertThat(coverage.experience().halfLifeDays()).isNull();
        assertThat(coverage.loadings()).isNull();
    }

    @Test
    void aCoverageOverridesKeyByKey() {
        Coverage injury = read("""
                        experience: {halfLife: 2y, trend: {severity: 3%, to: 6 months}}
                        loadings: {fixedExpense: 20, profit: 5%}
                        coverages:
                          glass: {}
                          injury:
                            experience: {lateReports: {mean: 8 weeks}, trend: {severity: 0.07}}
                            loadings: {profit: 0.1}
                        """).coverages().get(1);
        assertThat(injury.experience().lateReports()).isEqualTo(new PatternChoice.MeanDelay(56));
        assertThat(injury.experience().halfLifeDays()).isEqualTo(730.5);
        assertThat(injury.experience().trend())
                .isEqualTo(new TrendSpec(TrendLine.LEVEL, new TrendLine.AnnualRate(0.07), null, 183));
        assertThat(injury.loadings()).isEqualTo(new LoadingsSpec(20, 0, 0.1, 0));
    }

    @Test
    void adjustmentsChangeTheTablesButNeedNoReplay() {
        Plan adjusted = read("experience: {halfLife: 2y}\nloadings: {profit: 5%}");
        assertThat(adjusted.generation()).isEqualTo(read("").generation());
        assertThat(adjusted.digest()).isNotEqualTo(read("").digest());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    experience: {lateReports: {mean: 60}}                           | number and a unit
                    experience: {lateReports: {}}                                   | either 'mean' or 'shares'
                    experience: {lateReports: learnt}                               | Write learned, none
                    experience: {lateReports: {shares: {30d: 0.6, 60d: 0.4}}}       | cumulative
                    experience: {lateReports: {shares: {30d: 0.6}}}                 | never reach 100%
                    experience: {lateReports: {shares: {30d: 60, 1y: 100}}}         | Did you mean 60%?
                    experience: {development: {factors: {12 months: 1, 1y: 1.1}}}   | listed twice
                    experience: {development: {factors: {0d: 0}}}                   | out of range
                    experience: {trend: {severity: 5}}                              | Did you mean 5%?
                    experience: {trend: {severity: {index: {2023: 100}}}}           | two values or more
                    experience: {trend: {severity: {index: {spring: 1, 2023: 2}}}}  | not a date or a period
                    experience: {trend: {to: soon}}                                 | neither a date nor
                    experience: {trend: {to: 9999-01-01}}                           | out of range
                    experience: {halfLife: 0 days}                                  | no time at all
                    experience: {halflife: 1y}                                      | halfLife
                    experience: {exclude: {dates: {from: 2023-02-01, through: 2023-01-01}}} | Swap
                    loadings: {variableExpense: 70%, profit: 30%}                   | whole premium
                    loadings: {fixedExpense: -1}                                    | out of range
                    """)
    void aMistakeIsReportedWithItsLineAndFix(String line, String message) {
        assertThatExceptionOfType(PlanException.class)
                .isThrownBy(() -> read(line))
                .withMessageStartingWith("t.yaml:5:")
                .withMessageContaining(message);
    }
}
