package io.ratestream.actuarial.messages;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CellsTest {
    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+A1", "-1+1", "@SUM(A1)", "\t1", "  =1", "=1\n2"})
    void aFormulaBecomesText(String text) {
        assertThat(Cells.text(text)).isEqualTo("'" + text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"north", "-5", "+0.5", "-1,5", "-", "a=b", "<script>", ""})
    void otherTextIsLeftAlone(String text) {
        assertThat(Cells.text(text)).isEqualTo(text);
    }

    @Property(tries = 200, seed = "1")
    void aNumberReadsBackTheSame(@ForAll int digits, @ForAll @IntRange(min = -30, max = 30) int exponent) {
        double value = digits * Math.pow(10, exponent) / 7;
        assertThat(Double.parseDouble(Cells.number(value))).isEqualTo(value);
    }
}
