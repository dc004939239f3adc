package io.ratestream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratestream.avro.Claim;
import io.ratestream.avro.ClaimStatus;
import io.ratestream.avro.Exposure;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireFormatTest {
    private static final String IDS = "{'name':'claim','type':'string'},{'name':'policy','type':'string'}";

    private final String url = "mock://" + UUID.randomUUID();
    private final SchemaRegistry registry = SchemaRegistry.of(Map.of(SchemaRegistry.URL, url));
    private final AvroSerializer<Claim> serializer = new AvroSerializer<>(registry);
    private final AvroDeserializer<Claim> claims = new AvroDeserializer<>(Claim.class, registry);

    @Test
    void framesARecordAsConfluentDoes() {
        byte[] bytes = serializer.encode("claims", Samples.claim());

        // Zero, the id, "C-1" after its zigzag length, and revision 2.
        assertThat(HexFormat.of().formatHex(bytes)).startsWith("00" + "00000001" + "06432d31" + "04");
        assertThat(claims.decode(bytes)).isEqualTo(Samples.claim());
    }

    @Test
    void takesItsRegistryFromTheProducersSettings() {
        AvroSerializer<Exposure> configured = new AvroSerializer<>();
        configured.configure(Map.of(SchemaRegistry.URL, url), false);

        Exposure read = new AvroDeserializer<>(Exposure.class, registry)
                .decode(configured.serialize("exposures", Samples.exposure()));

        assertThat(read.getFactors().get("Gas")).isEqualTo("Diesel");
        assertThat(read).isEqualTo(Samples.exposure());
    }

    @Test
    void passesTombstonesThrough() {
        assertThat(serializer.serialize("claims", null)).isNull();
        assertThat(claims.deserialize("claims", null)).isNull();
    }

    @Test
    void registersNothingParticularToJava() {
        assertThat(Exposure.getClassSchema().toString()).contains("avro.java.string");
        assertThat(Schemas.portableText(Exposure.getClassSchema()))
                .doesNotContain("java")
                .contains("\"values\":\"string\"", "\"logicalType\":\"date\"");
    }

    @Test
    void fillsInWhatAnOlderWriterLacks() {
        byte[] bytes = Samples.written(
                registry,
                Samples.record("Claim", IDS),
                ids(Samples.record("Claim", IDS)).build());

        Claim first = claims.decode(bytes);

        assertThat(first.getStatus()).isEqualTo(ClaimStatus.CLOSED);
        assertThat(first.getCount()).isEqualTo(1);
        assertThat(first.getLossDate()).isNull();
        first.getTags().add("changed by the caller");
        assertThat(claims.decode(bytes).getTags()).isEmpty();
    }

    @Test
    void passesOverWhatANewerWriterAdds() {
        Schema newer = Samples.record(
                "com.acme.Claim",
                "{'name':'notes','type':{'type':'map','values':{'type':'array','items':'string'}}}," + IDS
                        + ",{'name':'amount','type':'int'}");
        Object record = ids(newer)
                .set("notes", Map.of("adjuster", List.of("a", "b")))
                .set("amount", 1250)
                .build();

        Claim read = claims.decode(Samples.written(registry, newer, record));

        assertThat(read.getPolicy()).isEqualTo("P");
        assertThat(read.getAmount()).isEqualTo(1250L);
    }

    @Test
    void refusesAStatusItDoesNotKnowButReadsTheWritersOthers() {
        Schema newer = Samples.record(
                "Claim",
                IDS + ",{'name':'status','type':{'type':'enum','name':'ClaimStatus','symbols':['REOPENED','OPEN']}}");
        Schema status = newer.getField("status").schema();

        byte[] open = Samples.written(
                registry,
                newer,
                ids(newer)
                        .set("status", new GenericData.EnumSymbol(status, "OPEN"))
                        .build());
        byte[] reopened = Samples.written(
                registry,
                newer,
                ids(newer)
                        .set("status", new GenericData.EnumSymbol(status, "REOPENED"))
                        .build());

        assertThat(claims.decode(open).getStatus()).isEqualTo(ClaimStatus.OPEN);
        assertRefused(reopened, "REOPENED");
    }

    @Test
    void refusesAnAmountThatWouldBeRounded() {
        Schema other = Samples.record("Claim", IDS + ",{'name':'amount','type':'double'}");

        assertRefused(
                Samples.written(registry, other, ids(other).set("amount", 12.5).build()), "double");
    }

    @Test
    void refusesAnExposureWhereAClaimShouldBe() {
        assertRefused(new AvroSerializer<Exposure>(registry).encode("claims", Samples.exposure()), "Exposure");
    }

    @ParameterizedTest
    @CsvSource({
        "'', too few",
        "7b2261223a317d, looks like JSON",
        "00ffffffff00, negative",
        "000000006300, no schema with id 99",
        "0000000001, ends too soon",
        "0000000001feffffff0f, claims 2147483647 bytes",
        "000000000101, claims -1 bytes",
        "0000000001ffffffffffffffffffff01, out of range",
        "000000000102ff, not UTF-8",
        "00000000010000feffffff07, claims 1073741823 items",
        "00000000010000ffffffffffffffffff0100, items",
        "000000000100000000, 1 bytes follow"
    })
    void refusesMalformedBytesWithAReason(String hex, String reason) {
        registry.idOf("any", Samples.record("Claim", IDS + ",{'name':'x','type':{'type':'array','items':'null'}}"));

        assertRefused(HexFormat.of().parseHex(hex), reason);
    }

    @Test
    void keepsARealReplacementCharacter() {
        Claim claim = Claim.newBuilder(Samples.claim()).setPolicy("P\uFFFD").build();

        assertThat(claims.decode(serializer.encode("claims", claim)).getPolicy().getBytes(UTF_8))
                .hasSize(4);
    }

    @Test
    void refusesAnOversizedEventAtBothEnds() {
        Claim huge = Claim.newBuilder(Samples.claim())
                .setPolicy("x".repeat(WireFormat.MAX_EVENT_BYTES))
                .build();

        assertThatThrownBy(() -> serializer.encode("claims", huge)).hasMessageContaining("the limit is 262144");
        assertRefused(
                Arrays.copyOf(serializer.encode("claims", Samples.claim()), WireFormat.MAX_EVENT_BYTES + 1),
                "the limit is 262144");
    }

    @Test
    void namesARequiredFieldThatIsNull() {
        Claim claim = Samples.claim();
        claim.setPolicy(null);

        assertThatThrownBy(() -> serializer.encode("claims", claim))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining("policy");
    }

    @Test
    void refusesSchemasThatCouldNotBeDecodedInBoundedTime() {
        String doubling = Samples.recordText("R0", "");
        for (int i = 1; i <= 30; i++) {
            doubling = Samples.recordText(
                    "R" + i, "{'name':'a','type':" + doubling + "},{'name':'b','type':'R" + (i - 1) + "'}");
        }
        String exponential = doubling;

        assertThatThrownBy(() -> Schemas.parse(exponential)).hasMessageContaining("expands to more than");
        assertThatThrownBy(() -> Schemas.parse(Samples.recordText("Claim", "{'name':'next','type':'Claim'}")))
                .hasMessageContaining("recursive");
    }

    private static GenericRecordBuilder ids(Schema schema) {
        return new GenericRecordBuilder(schema).set("claim", "C").set("policy", "P");
    }

    private void assertRefused(byte[] bytes, String reason) {
        assertThatThrownBy(() -> claims.decode(bytes))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(reason);
    }
}
