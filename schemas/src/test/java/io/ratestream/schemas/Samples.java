package io.ratestream.schemas;

import io.ratestream.avro.Claim;
import io.ratestream.avro.ClaimStatus;
import io.ratestream.avro.Exposure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;

/** Records for the tests, and the bytes that another team's producer would write. */
final class Samples {
    private Samples() {}

    static Claim claim() {
        return Claim.newBuilder()
                .setClaim("C-1")
                .setRevision(2)
                .setPolicy("P-Zoë")
                .setLossDate(LocalDate.of(2024, 2, 29))
                .setStatus(ClaimStatus.OPEN)
                .setTags(List.of("hail", "storm"))
                .setAmount(9_007_199_254_740_993L)
                .build();
    }

    static Exposure exposure() {
        return Exposure.newBuilder()
                .setPolicy("P-1")
                .setTerritory("R24")
                .setFactors(Map.of("Gas", "Diesel", "DriverAge", "35"))
                .setExposure(0.75)
                .build();
    }

    /** Encodes with Avro's own generic writer, under a schema that is first registered. */
    static byte[] written(SchemaRegistry registry, Schema schema, Object value) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(WireFormat.header(registry.idOf("any", schema)));
        try {
            new GenericDatumWriter<>(schema).write(value, EncoderFactory.get().directBinaryEncoder(out, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** A record schema with the given fields, written with single quotes for ease. */
    static Schema record(String name, String fields) {
        return new Schema.Parser().parse(recordText(name, fields));
    }

    static String recordText(String name, String fields) {
        return ("{'type':'record','name':'" + name + "','fields':[" + fields + "]}").replace('\'', '"');
    }
}
