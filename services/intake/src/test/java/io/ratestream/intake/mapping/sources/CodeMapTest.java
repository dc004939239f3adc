package io.ratestream.intake.mapping.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.event.InvalidEvent;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What becomes of a code that a source's map does not list. */
class CodeMapTest {
    private static Feed feed(String fields) {
        return new Feed(
                "format: json, kind: exposures, fields: {policy: p, " + fields + "}", "territories: [Coast, '01']");
    }

    private static ExposureEvent send(Feed feed, String code) {
        return (ExposureEvent)
                feed.send(null, "{'p': 1, 'Fuel': 'Petrol', 'c': " + code + "}").get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {N: North}                   | 'N'     | North |
            {N: North}                   | 'N  '   | North |
            {N: North}                   | 'North' | North |
            {N: North}                   | 'Coast' | Coast |
            {N: North}                   | 'S'     | S     | does not list 'S', which is taken as it stands
            {'07': North}                | 7       | 7     | does not list '7' (only '07')
            {N: North}, unlisted: keep   | 'S'     | S     |
            {N: North}, otherwise: Other | 'S'     | Other |
            {N: North}, otherwise: Other | 'n'     | Other | does not list 'n' (only 'N'), which is taken as 'Other'
            """)
    void aTerritoryThatIsGuessedIsNamed(String map, String code, String territory, String warning) {
        Feed feed = feed("territory: {path: c, map: " + map + "}");

        assertThat(send(feed, code).territory()).isEqualTo(territory);
        assertThat(feed.doubts).hasSize(warning == null ? 0 : 1).allMatch(doubt -> doubt.contains(warning));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            factors: {Make: {path: c, map: {V: Volvo}}} | 'S'      | 1
            months: {path: c, map: {1: 6, 2: 12}}       | 3        | 1
            months: {path: c, map: {year: 12}}          | 3        | 0
            Fuel: {path: c, map: {D: Diesel}}           | 'Petrol' | 0
            account: {path: c, map: {old: new}}         | 'A7'     | 0
            """)
    void soIsAnyOtherCodeThatNothingWouldCheck(String field, String code, int doubts) {
        Feed feed = feed(field);

        send(feed, code);

        assertThat(feed.doubts).hasSize(doubts);
    }

    @Test
    void thePlanCanHaveUnlistedCodesRejected() {
        Feed feed = feed("territory: {path: c, map: {N: North}, unlisted: reject}");

        assertThat(send(feed, "'N'").territory()).isEqualTo("North");
        assertThatThrownBy(() -> send(feed, "'S'"))
                .isInstanceOf(InvalidEvent.class)
                .hasMessage("territory: its map does not list 'S'");
        assertThatThrownBy(() -> feed("territory: {path: c, unlisted: reject}"))
                .hasMessageContaining("'unlisted' is for");
    }

    @Test
    void aFloodOfCodesGivesFewSentences() {
        Feed feed = feed("territory: {path: c, map: {N: North}}");

        IntStream.range(0, 100).forEach(code -> send(feed, "'T" + code + "'"));

        assertThat(feed.doubts).hasSize(100);
        assertThat(feed.doubts.stream().distinct()).hasSize(21);
    }

    @Test
    void territoriesThatAreNearlyTheSameAreNamedAsInFiles() {
        Feed feed = feed("territory: c");

        List.of("1", "'North'", "'NORTH'").forEach(code -> send(feed, code));

        assertThat(feed.translator.warnings())
                .satisfiesExactly(
                        zeros -> assertThat(zeros).contains("'1' is kept apart from the plan's '01'"),
                        letters -> assertThat(letters).contains("'North' is kept apart from 'NORTH'"));
    }
}
