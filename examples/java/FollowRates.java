import io.ratestream.client.Connection;
import io.ratestream.client.Quote;
import io.ratestream.client.Quoter;
import io.ratestream.client.RateTables;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;

/** Quotes one risk from each table, and again when it changes. Arguments: PLAN-NAME BOOTSTRAP REGISTRY-URL. */
public class FollowRates {
    public static void main(String[] args) throws InterruptedException {
        try (RateTables tables = RateTables.follow(Connection.of(args[0], args[1], args[2]))) {
            tables.awaitCaughtUp(Duration.ofSeconds(60));
            tables.onChange(change -> {
                if (change.current() != null) {
                    print(Quoter.of(change.current()).quote(Map.of("Fuel", "Diesel", "Age", 34)));
                }
            });
            Thread.currentThread().join(); // until Ctrl-C
        }
    }

    private static void print(Quote quote) {
        var premium = quote.purePremium(); // null if the table has no severity model
        if (premium != null) {
            System.out.printf(
                    Locale.ROOT,
                    "%s, version %d: %.2f %s (%.2f to %.2f)%n",
                    quote.territory(),
                    quote.version(),
                    premium.mean(),
                    quote.currency(),
                    premium.lower(),
                    premium.upper());
        }
    }
}
