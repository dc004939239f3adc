package io.ratestream.client;

import io.ratestream.avro.FactorDefinition;
import io.ratestream.avro.FactorKind;
import io.ratestream.avro.PosteriorComponent;
import io.ratestream.avro.RateModel;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Term;
import io.ratestream.avro.TermInput;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Small tables with only what a quote reads. */
final class Tables {
    private Tables() {}

    static RateTable table(RateModel frequency) {
        RateTable table = new RateTable();
        table.setCoverage("all");
        table.setTerritory("north");
        table.setVersion(7);
        table.setAsOf(LocalDate.of(2024, 12, 31));
        table.setCurrency("EUR");
        table.setFrequency(frequency);
        table.setFactors(List.of(
                new FactorDefinition("Gas", FactorKind.LEVELS, List.of("Regular", "Diesel"), List.of(), null, false),
                new FactorDefinition(
                        "Age", FactorKind.BANDS, List.of("18", "25", "60"), List.of(18.0, 25.0, 60.0), null, false),
                new FactorDefinition("Density", FactorKind.SLOPE, List.of(), List.of(), 10.0, true),
                new FactorDefinition("Power", FactorKind.SLOPE, List.of(), List.of(), 0.5, false)));
        return table;
    }

    /** Terms are written as coefficients are named, such as {@code Gas=Diesel:Power} or {@code zero.Intercept}. */
    static RateModel model(List<String> terms, PosteriorComponent... posterior) {
        RateModel model = new RateModel();
        model.setFamily("poisson");
        model.setTerms(terms.stream().map(Tables::term).toList());
        model.setPosterior(List.of(posterior));
        return model;
    }

    /** The covariance is the lower triangle by rows. */
    static PosteriorComponent gaussian(double weight, double[] mean, double... covariance) {
        return new PosteriorComponent(
                weight,
                Arrays.stream(mean).boxed().toList(),
                Arrays.stream(covariance).boxed().toList());
    }

    static PosteriorComponent certain(double... mean) {
        return gaussian(1, mean, new double[mean.length * (mean.length + 1) / 2]);
    }

    private static Term term(String name) {
        List<TermInput> inputs = new ArrayList<>();
        for (String input : name.replace("zero.", "").split(":", -1)) {
            String[] parts = input.split("=", -1);
            if (!input.equals("Intercept")) {
                inputs.add(new TermInput(parts[0], parts.length > 1 ? parts[1] : null));
            }
        }
        return new Term(name, name.startsWith("zero."), inputs);
    }
}
