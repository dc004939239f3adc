package io.ratestream.reports.zones;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.zoning.Rezoning;
import io.ratestream.actuarial.zoning.Zoning.Place;
import io.ratestream.actuarial.zoning.Zoning.Zone;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A proposal for programs. CSV, GeoJSON and JSON give each territory the same fields. */
public final class ZoneExports {
    private final Proposal proposal;
    private final String measure;
    private final NavigableMap<String, ObjectNode> territories = new TreeMap<>();

    public ZoneExports(Proposal proposal) {
        this.proposal = proposal;
        measure = proposal.rated().premiums() ? "purePremium" : "frequency";
        Rezoning rezoning = proposal.rezoning();
        Set<String> movers =
                proposal.moves().stream().map(move -> move.place().territory()).collect(Collectors.toSet());
        for (Zone zone : proposal.zoning().zones()) {
            double relativity = proposal.zoning().relativity(zone);
            for (Place place : zone.places()) {
                ObjectNode fields = JsonNodeFactory.instance
                        .objectNode()
                        .put("territory", place.territory())
                        .put("zone", zone.number())
                        .put("zoneRelativity", relativity)
                        .put("exposure", place.exposure())
                        .put(measure, place.rate().mean())
                        .put(measure + "Lower", place.rate().lower())
                        .put(measure + "Upper", place.rate().upper());
                if (rezoning != null) {
                    fields.put(
                                    "currentZone",
                                    rezoning.currentZone(place.territory()).orElse(null))
                            .put("changes", movers.contains(place.territory()));
                }
                territories.put(place.territory(), fields);
            }
        }
    }

    public String csv() {
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().build(text)) {
            csv.writeRecord(territories
                    .firstEntry()
                    .getValue()
                    .propertyStream()
                    .map(Map.Entry::getKey)
                    .toList());
            territories
                    .values()
                    .forEach(fields -> csv.writeRecord(
                            fields.valueStream().map(ZoneExports::cell).toList()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** Each territory's fields, in the order of the rows. */
    public Map<String, ObjectNode> territories() {
        return territories;
    }

    public ObjectNode json() {
        Rezoning rezoning = proposal.rezoning();
        ObjectNode document = JsonNodeFactory.instance
                .objectNode()
                .put("asOf", proposal.book().asOf().toString())
                .put("measure", measure)
                .put("contiguous", proposal.contiguous())
                .put("explained", proposal.zoning().explained());
        proposal.rated().coverages().forEach(document.putArray("coverages")::add);
        if (rezoning != null) {
            document.put("currentExplained", rezoning.currentExplained())
                    .put("changes", rezoning.moves().size());
        }
        ArrayNode zones = document.putArray("zones");
        for (Zone zone : proposal.zoning().zones()) {
            ObjectNode fields = zones.addObject()
                    .put("zone", zone.number())
                    .put("territories", zone.places().size())
                    .put("exposure", zone.exposure())
                    .put(measure, zone.rate())
                    .put("relativity", proposal.zoning().relativity(zone));
            if (rezoning != null) {
                fields.put("replaces", rezoning.predecessor(zone).orElse(null));
            }
        }
        document.putArray("territories").addAll(territories.values());
        return document;
    }

    private static String cell(JsonNode value) {
        if (value.isNull()) {
            return "";
        }
        return value.isDouble() ? Cells.number(value.doubleValue()) : Cells.text(value.asText());
    }
}
