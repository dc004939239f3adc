package io.ratestream.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.avro.RateTable;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.AvroSerializer;
import io.ratestream.schemas.SchemaRegistry;
import java.io.IOException;
import java.util.Map;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;

class PackedTableTest {
    private final SchemaRegistry registry = SchemaRegistry.of(Map.of(SchemaRegistry.URL, "mock://packed"));
    private final AvroSerializer<RateTable> serializer = new AvroSerializer<>(registry);
    private final AvroDeserializer<RateTable> deserializer = new AvroDeserializer<>(RateTable.class, registry);
    private int decodings;

    @Test
    void aPackedTableIsEqualToItsRecordInEveryWayAndDecodesOnlyForItsLists() throws IOException {
        var encoder = new BinaryMessageEncoder<Object>(GenericData.get(), RateTable.getClassSchema());
        for (Object random : new RandomData(RateTable.getClassSchema(), 5, 1L)) {
            byte[] record = serializer.encode("tables", RateTable.fromByteBuffer(encoder.encode(random)));
            RateTable table = deserializer.decode(record);
            decodings = 0;
            RateTable packed = PackedTable.of(record, bytes -> {
                decodings++;
                return deserializer.decode(bytes);
            });
            assertThat(packed.getOverall()).isEqualTo(table.getOverall());
            assertThat(packed.getBusiness().size())
                    .isEqualTo(table.getBusiness().size());
            assertThat(decodings).isEqualTo(1);

            assertThat(packed).isEqualTo(table).hasSameHashCodeAs(table).hasToString(table.toString());
            assertThat(serializer.encode("tables", packed)).isEqualTo(record);
            assertThat(TableDigest.of(packed)).isEqualTo(TableDigest.of(table));
        }
    }
}
