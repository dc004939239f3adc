package io.ratestream.processor.intake;

import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ExposureEvent;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes an event in the current schema, as Avro's own writer does but several times faster. The twin of {@link FieldReader}. */
final class FieldWriter {
    private final ByteWriter out;

    FieldWriter(ByteWriter out) {
        this.out = out;
    }

    FieldWriter write(ExposureEvent event) {
        return event.map(
                (policy,
                        segment,
                        revision,
                        voided,
                        territory,
                        factors,
                        coverages,
                        start,
                        end,
                        exposure,
                        period,
                        premium,
                        coveragePremiums,
                        account) -> text(policy)
                        .text(segment)
                        .number(revision)
                        .flag(voided)
                        .text(territory)
                        .map(factors, FieldWriter::text)
                        .list(coverages)
                        .optional(start, FieldWriter::date)
                        .optional(end, FieldWriter::date)
                        .optional(exposure, FieldWriter::real)
                        .optional(period, FieldWriter::text)
                        .optional(premium, FieldWriter::number)
                        .optional(coveragePremiums, (to, amounts) -> to.map(amounts, FieldWriter::number))
                        .optional(account, FieldWriter::text));
    }

    FieldWriter write(ClaimEvent event) {
        return event.map(
                (claim,
                        revision,
                        policy,
                        segment,
                        coverage,
                        lossDate,
                        reportDate,
                        valuedAt,
                        status,
                        tags,
                        amount,
                        currency,
                        count,
                        transaction) -> text(claim)
                        .number(revision)
                        .text(policy)
                        .optional(segment, FieldWriter::text)
                        .optional(coverage, FieldWriter::text)
                        .optional(lossDate, FieldWriter::date)
                        .optional(reportDate, FieldWriter::date)
                        .optional(valuedAt, FieldWriter::date)
                        .number(EventReader.STATUSES.indexOf(status))
                        .list(tags)
                        .optional(amount, FieldWriter::number)
                        .optional(currency, FieldWriter::text)
                        .number(count)
                        .optional(transaction, FieldWriter::text));
    }

    private FieldWriter text(String value) {
        byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
        out.signed(bytes.length).raw(bytes, 0, bytes.length);
        return this;
    }

    private FieldWriter number(long value) {
        out.signed(value);
        return this;
    }

    private FieldWriter flag(boolean value) {
        out.flag(value);
        return this;
    }

    private void date(LocalDate value) {
        out.signed(value.toEpochDay());
    }

    private void real(double value) {
        out.fixed(Long.reverseBytes(Double.doubleToRawLongBits(value)), Long.BYTES);
    }

    private <T> FieldWriter optional(@Nullable T value, BiConsumer<FieldWriter, T> writer) {
        number(value == null ? 0 : 1);
        if (value != null) {
            writer.accept(this, value);
        }
        return this;
    }

    private FieldWriter list(List<String> values) {
        if (!values.isEmpty()) {
            number(values.size());
            values.forEach(this::text);
        }
        return number(0);
    }

    private <V> FieldWriter map(Map<String, V> entries, BiConsumer<FieldWriter, V> writer) {
        if (!entries.isEmpty()) {
            number(entries.size());
            entries.forEach((key, value) -> writer.accept(text(key), value));
        }
        return number(0);
    }
}
