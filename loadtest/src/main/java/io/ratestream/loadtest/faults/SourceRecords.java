package io.ratestream.loadtest.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Events as an insurer's own system would write them, in JSON on one topic, and the plan's lines that read them. */
final class SourceRecords {
    static final String TOPIC = "policy-system";

    static final String PLAN = """
            sources:
              - topic: policy-system
                kind: exposures
                format: json
                where: {type: [Exposure]}
                fields: {policy: policy, segment: segment, revision: revision, account: account, territory: territory, start: start, end: end}
              - topic: policy-system
                kind: claims
                format: json
                where: {type: [Claim]}
                fields: {claim: claim, policy: policy, revision: revision, lossDate: lossDate, reportDate: reportDate, valuedAt: valuedAt, status: status, amount: amount}
            """;

    private SourceRecords() {}

    static String key(SpecificRecord event) {
        return event instanceof Claim claim ? "claim " + claim.getClaim() : "policy " + ((Exposure) event).getPolicy();
    }

    /** No value of the simulator's needs escaping. */
    static byte[] value(SpecificRecord event) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", event.getSchema().getName());
        event.getSchema().getFields().forEach(field -> fields.put(field.name(), event.get(field.pos())));
        if (event instanceof Claim claim) {
            fields.put("amount", BigDecimal.valueOf(claim.getAmount(), 2));
        } else {
            fields.putAll(((Exposure) event).getFactors());
        }
        return fields.entrySet().stream()
                .filter(field -> field.getValue() != null)
                .map(field -> '"' + field.getKey() + "\":\"" + field.getValue() + '"')
                .collect(joining(",", "{", "}"))
                .getBytes(UTF_8);
    }
}
