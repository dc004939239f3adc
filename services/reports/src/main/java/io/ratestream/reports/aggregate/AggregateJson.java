package io.ratestream.reports.aggregate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.actuarial.aggregate.ClaimCount;
import io.ratestream.actuarial.aggregate.Layer;
import io.ratestream.actuarial.aggregate.Losses;
import io.ratestream.actuarial.forecasting.BurningCost;
import io.ratestream.actuarial.forecasting.CoverageForecast;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.reports.json.Json;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** The forecasts for programs. An infinite figure is null. */
final class AggregateJson {

    private AggregateJson() {}

    static JsonNode of(
            Plan plan, LocalDate asOf, Request request, List<CoverageForecast> outcomes, Map<String, String> withheld) {
        ObjectNode document = JsonNodeFactory.instance
                .objectNode()
                .put("asOf", asOf.toString())
                .put("months", request.months())
                .put("currency", plan.currency().getCurrencyCode());
        ArrayNode forecasts = document.putArray("forecasts");
        for (CoverageForecast outcome : outcomes) {
            ObjectNode node = forecasts
                    .addObject()
                    .put("coverage", outcome.coverage().name())
                    .put("exposure", outcome.exposure());
            node.set("territories", Json.tree(outcome.territories()));
            claims(outcome, request, node.putObject("claims"));
            Losses losses = outcome.forecast().losses();
            if (losses == null) {
                node.putNull("losses");
            } else {
                losses(outcome, losses, request, node.putObject("losses"));
            }
            node.set("notes", Json.tree(outcome.notes()));
            node.set("cautions", Json.tree(outcome.cautions(request.layers())));
        }
        ArrayNode missing = document.putArray("withheld");
        withheld.forEach((coverage, reason) ->
                missing.addObject().put("coverage", coverage).put("reason", reason));
        return Json.finiteOrNull(document);
    }

    private static void claims(CoverageForecast outcome, Request request, ObjectNode node) {
        ClaimCount claims = outcome.forecast().claims();
        ArrayNode percentiles =
                node.put("mean", claims.mean()).put("sd", claims.sd()).putArray("percentiles");
        request.percentiles()
                .forEach(p -> percentiles.addObject().put("percentile", p).put("value", claims.quantile(p / 100)));
        node.set("probabilities", Json.tree(outcome.countRows()));
    }

    private static void losses(CoverageForecast outcome, Losses losses, Request request, ObjectNode node) {
        node.put("method", losses.method().key())
                .put("mean", losses.mean())
                .put("sd", losses.sd())
                .put("infiniteMeanProbability", losses.infiniteMeanProbability());
        ArrayNode percentiles = node.putArray("percentiles");
        request.percentiles()
                .forEach(p -> percentiles
                        .addObject()
                        .put("percentile", p)
                        .put("value", losses.quantile(p / 100))
                        .put("tvar", losses.tailMean(p / 100)));
        node.set(
                "gamma",
                losses.matchedGamma()
                        .map(gamma ->
                                node.objectNode().put("shape", gamma.shape()).put("scale", gamma.scale()))
                        .orElse(null));
        ArrayNode layers = node.putArray("layers");
        for (Layer layer : request.layers()) {
            layers.add(((ObjectNode) Json.tree(layer))
                    .<ObjectNode>setAll((ObjectNode) Json.tree(losses.layer(layer.attachment(), layer.width())))
                    .put(
                            "burningCost",
                            outcome.burningCost(layer).map(BurningCost::cost).orElse(null)));
        }
        ArrayNode stopLosses = node.putArray("stopLosses");
        for (Layer layer : request.stopLosses()) {
            stopLosses.add(((ObjectNode) Json.tree(layer))
                    .put("probability", losses.survival(layer.attachment()))
                    .put("cost", losses.stopLoss(layer.attachment(), layer.width())));
        }
    }
}
