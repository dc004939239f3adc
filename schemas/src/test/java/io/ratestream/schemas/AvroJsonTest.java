package io.ratestream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ratestream.avro.Claim;
import io.ratestream.avro.ClaimStatus;
import io.ratestream.avro.Exposure;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.RejectedEvent;
import io.ratestream.avro.Status;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AvroJsonTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @Test
    void writesPlainValuesAndIsoDates() {
        assertThat(AvroJson.toJson(Samples.claim()).toString())
                .contains("\"lossDate\":\"2024-02-29\"", "\"reportDate\":null", "\"amount\":9007199254740993")
                .contains("\"status\":\"OPEN\"", "\"tags\":[\"hail\",\"storm\"]");
        assertThat(AvroJson.toJson(Samples.exposure()).get("factors"))
                .hasToString("{\"DriverAge\":\"35\",\"Gas\":\"Diesel\"}");
    }

    @ParameterizedTest
    @ValueSource(classes = {Exposure.class, Claim.class, RateTable.class, RejectedEvent.class, Status.class})
    <T extends SpecificRecord> void readsBackWhatItWrites(Class<T> type) throws JsonProcessingException {
        SchemaRegistry registry = SchemaRegistry.of(Map.of(SchemaRegistry.URL, "mock://json"));
        Schema schema = GeneratedClasses.schema(type);
        for (Object random : new RandomData(schema, 10, 11)) {
            T record = new AvroDeserializer<>(type, registry).decode(Samples.written(registry, schema, random));

            T back = AvroJson.fromJson(JSON.readTree(AvroJson.toJson(record).toString()), type);

            assertThat(back).isEqualTo(record);
        }
    }

    @Test
    void takesDefaultsAndWhatPeopleWrite() throws JsonProcessingException {
        Claim claim = AvroJson.fromJson(json("{'claim':17,'policy':'P','status':'void','amount':1200.0}"), Claim.class);

        assertThat(claim.getClaim()).isEqualTo("17");
        assertThat(claim.getStatus()).isEqualTo(ClaimStatus.VOID);
        assertThat(claim.getAmount()).isEqualTo(1200L);
        assertThat(claim.getCount()).isEqualTo(1);
        assertThat(AvroJson.fromJson(json("{'policy':'P'}"), Exposure.class).getTerritory())
                .isEqualTo("all");
    }

    @Test
    void carriesTheNumbersThatJsonLacks() {
        Exposure exposure = Samples.exposure();
        exposure.setExposure(Double.NEGATIVE_INFINITY);

        JsonNode json = AvroJson.toJson(exposure);

        assertThat(json.get("exposure").textValue()).isEqualTo("-Infinity");
        assertThat(AvroJson.fromJson(json, Exposure.class)).isEqualTo(exposure);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "[] | expected an object, found a list",
                "{'claim':'C'} | policy: this field is required",
                "{'claim':'C','policy':null} | policy: expected text, found null",
                "{'claim':'C','policy':'P','amout':5} | amout: no such field; Claim has claim, revision",
                "{'claim':'C','policy':'P','amount':12.5} | amount: expected a whole number, found 12.5",
                "{'claim':'C','policy':'P','amount':1e17} | amount: expected a smaller number",
                "{'claim':'C','policy':'P','count':4294967297} | count: expected a smaller number",
                "{'claim':'C','policy':'P','lossDate':'2023-02-29'} | lossDate: expected a date",
                "{'claim':'C','policy':'P','lossDate':'+999999999-01-01'} | lossDate: expected a date",
                "{'claim':'C','policy':'P','status':'paid'} | status: expected one of OPEN, CLOSED, VOID",
                "{'claim':'C','policy':'P','tags':['a',{}]} | tags[1]: expected text, found an object"
            })
    void namesTheValueAtFault(String text, String message) throws JsonProcessingException {
        JsonNode json = json(text);

        assertThatThrownBy(() -> AvroJson.fromJson(json, Claim.class))
                .isInstanceOf(InvalidJsonException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void canPassOverTheFieldsOfALaterRelease() throws JsonProcessingException {
        JsonNode later = json("{'claim':'C','policy':'P','adjuster':{'id':4}}");

        assertThat(AvroJson.fromJsonIgnoringUnknown(later, Claim.class).getPolicy())
                .isEqualTo("P");
    }

    private static JsonNode json(String text) throws JsonProcessingException {
        return JSON.readTree(text.replace('\'', '"'));
    }
}
