package io.ratestream.reports.tables;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.RateTable;
import io.ratestream.client.InvalidRiskException;
import io.ratestream.client.PointQuote;
import io.ratestream.client.Quoter;
import io.ratestream.client.TableKey;
import io.ratestream.schemas.AvroJson;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;

/**
 * Tables saved as JSON: the output of {@code fit} or {@code tables}, or one table from the API, gzipped or not. In the
 * several documents that {@code tables --follow} leaves, the last entry for each table is used. One table at a time is held
 * as JSON, since a book may have thousands.
 */
public final class SavedTables {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final String file;
    private final SortedMap<TableKey, Quoter> quoters = new TreeMap<>();
    private final SortedMap<TableKey, String> withheld = new TreeMap<>();

    private SavedTables(String file) {
        this.file = file;
    }

    /**
     * Reads a stream to its end, and closes it.
     *
     * @throws BadInputException naming the place, if it is not tables
     */
    public static SavedTables read(InputStream stream, String file) throws IOException {
        SavedTables saved = new SavedTables(file);
        try (InputStream in = unzipped(stream);
                JsonParser parser = JSON.createParser(in)) {
            while (parser.nextToken() != null) {
                saved.readDocument(parser);
            }
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw saved.notTables(at == null ? 1 : at.getLineNr(), "this is not JSON (" + e.getOriginalMessage() + ")");
        }
        if (saved.quoters.isEmpty() && saved.withheld.isEmpty()) {
            throw saved.notTables(1, "there are no tables in it");
        }
        return saved;
    }

    public SortedMap<TableKey, Quoter> quoters() {
        return quoters;
    }

    public List<RateTable> all() {
        return quoters.values().stream().map(Quoter::table).toList();
    }

    /** The quoter of one of these tables. */
    public Quoter quoter(RateTable table) {
        return Objects.requireNonNull(quoters.get(TableKey.of(table)));
    }

    /** Throws {@link BadInputException} if the table cannot price the risk. */
    public PointQuote point(RateTable table, Map<String, String> risk) {
        try {
            return quoter(table).point(risk);
        } catch (InvalidRiskException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** As {@link #withheld}, by the engine's keys. */
    public Map<StatisticsKey, String> reasons() {
        Map<StatisticsKey, String> reasons = new HashMap<>();
        withheld.forEach((key, reason) -> reasons.put(new StatisticsKey(key.coverage(), key.territory()), reason));
        return reasons;
    }

    /** The reason for each table that is withheld. */
    public SortedMap<TableKey, String> withheld() {
        return withheld;
    }

    private static InputStream unzipped(InputStream raw) throws IOException {
        InputStream in = new BufferedInputStream(raw);
        in.mark(2);
        boolean zipped = (in.read() | (in.read() << 8)) == GZIPInputStream.GZIP_MAGIC;
        in.reset();
        return zipped ? new GZIPInputStream(in) : in;
    }

    private void readDocument(JsonParser parser) throws IOException {
        int line = parser.currentLocation().getLineNr();
        if (!parser.isExpectedStartObjectToken()) {
            throw notTables(line, "expected an object with a list of tables");
        }
        ObjectNode rest = JSON.createObjectNode();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("tables")) {
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    add(parser.currentLocation().getLineNr(), JSON.readTree(parser));
                }
            } else {
                rest.set(name, JSON.readTree(parser));
            }
        }
        if (rest.has("territory")) {
            add(line, rest);
        }
        for (JsonNode one : rest.path("withheld")) {
            TableKey key = new TableKey(
                    one.path("coverage").asText(), one.path("territory").asText());
            quoters.remove(key);
            withheld.put(key, one.path("reason").asText());
        }
    }

    private void add(int line, JsonNode json) {
        try {
            RateTable table = AvroJson.fromJsonIgnoringUnknown(json, RateTable.class);
            quoters.put(TableKey.of(table), Quoter.of(table));
            withheld.remove(TableKey.of(table));
        } catch (IllegalArgumentException e) {
            throw notTables(line, "the table that starts here cannot be used (" + e.getMessage() + ")");
        }
    }

    private BadInputException notTables(int line, String cause) {
        return new BadInputException(
                file + ":" + line + ": " + cause + ". Save the tables with 'fit' or 'tables' and --format json.");
    }
}
