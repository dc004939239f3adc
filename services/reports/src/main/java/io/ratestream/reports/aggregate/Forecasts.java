package io.ratestream.reports.aggregate;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.forecasting.CoverageForecast;
import io.ratestream.actuarial.forecasting.Forecaster;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.rating.BookStatistics;
import io.ratestream.reports.page.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The forecast of each coverage that can have one, and the reason for each that cannot. */
public final class Forecasts {
    private final BookStatistics book;
    private final Request request;
    private final List<CoverageForecast> outcomes = new ArrayList<>();
    private final Map<String, String> withheld = new LinkedHashMap<>();

    /**
     * Forecasts the sum of the territories, or the whole book if none is named.
     *
     * @param years the exposure that the period will earn, or null for that of the business in force
     * @throws WorkFailedException if no coverage has a forecast
     */
    public Forecasts(
            BookStatistics book,
            List<Coverage> coverages,
            List<String> territories,
            @Nullable Double years,
            Request request,
            Feedback feedback) {
        this.book = book;
        this.request = request;
        List<Forecaster> forecasters = coverages.stream()
                .map(coverage -> new Forecaster(book, coverage, feedback))
                .toList();
        Spelling.requireAmong(
                "territory",
                territories,
                forecasters.stream().flatMap(one -> one.territories().stream()).toList());
        for (int i = 0; i < coverages.size(); i++) {
            try {
                outcomes.add(forecasters.get(i).forecast(territories, request.months(), years));
            } catch (Unfittable e) {
                withheld.put(coverages.get(i).name(), String.valueOf(e.getMessage()));
            }
        }
        withheld.forEach((coverage, reason) -> feedback.warn(
                "no forecast" + (book.plan().coveragesNamed() ? " for " + coverage : "") + ": " + reason));
        if (outcomes.isEmpty()) {
            throw new WorkFailedException("there is nothing to forecast");
        }
    }

    public Page page() {
        Page page = new Page()
                .illustrate(html -> withheld.forEach((coverage, reason) ->
                        html.paragraph("There is no forecast for " + coverage + ": " + reason + ".")));
        outcomes.forEach(outcome -> new ForecastSheet(book.plan(), request, outcome, page).write());
        return page;
    }

    public JsonNode json() {
        return AggregateJson.of(book.plan(), book.asOf(), request, outcomes, withheld);
    }
}
