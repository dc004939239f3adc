import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import java.time.LocalDate;
import java.util.Map;

/** Publishes an invented year of motor business. Arguments: PLAN-NAME BOOTSTRAP REGISTRY-URL. */
public class PublishEvents {
    public static void main(String[] args) {
        LocalDate start = LocalDate.of(2024, 1, 1);
        int policies = 1_000;
        int claims = 100;
        try (EventPublisher events = EventPublisher.open(Connection.of(args[0], args[1], args[2]))) {
            for (int i = 0; i < policies; i++) {
                events.publish(Exposure.newBuilder()
                        .setPolicy("P" + i)
                        .setTerritory("north")
                        .setFactors(Map.of("Fuel", i % 3 == 0 ? "Diesel" : "Petrol", "Age", "" + (18 + i % 59)))
                        .setStart(start)
                        .setEnd(start.plusYears(1))
                        .build());
            }
            for (int i = 0; i < claims; i++) {
                events.publish(Claim.newBuilder()
                        .setClaim("C" + i)
                        .setPolicy("P" + 10 * i)
                        .setLossDate(start.plusDays(3L * i))
                        .setReportDate(start.plusDays(3L * i + 2))
                        .setAmount(50_000L + 25_000L * (i % 7)) // cents
                        .build());
            }
        } // Closing waits for Kafka, and throws if any event was not delivered.
        System.out.println("Kafka has " + policies + " policies and " + claims + " claims.");
    }
}
